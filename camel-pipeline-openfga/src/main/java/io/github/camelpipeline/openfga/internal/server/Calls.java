package io.github.camelpipeline.openfga.internal.server;

import dev.openfga.sdk.api.OpenFgaApi;
import dev.openfga.sdk.api.client.ApiClient;
import dev.openfga.sdk.api.client.ApiResponse;
import dev.openfga.sdk.api.configuration.Configuration;
import dev.openfga.sdk.errors.ApiException;
import dev.openfga.sdk.errors.FgaError;
import dev.openfga.sdk.errors.FgaInvalidParameterException;
import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.openfga.ServerOptions;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;

/** Makes calls through the SDK, which repeats throttled and failed ones. What still fails is an outage or a wrong set-up. */
final class Calls {
    @FunctionalInterface
    interface Call<T> {
        CompletableFuture<ApiResponse<T>> start() throws ApiException, FgaInvalidParameterException;
    }

    /** The codes of a 400 that another try will not mend. Without a code, it comes from something in between. */
    private static final Pattern SETUP = Pattern.compile(
            "|unknown_error|validation_error|\\w*(authorization_model|store_id|schema_version|page_size)\\w*");

    final OpenFgaApi api;

    private final String store;
    private final Login login;
    private final ApiClient client = new ApiClient();

    /** The timeout of a request ends at its answer's headers. This one covers the body too, and leaves time for any Retry-After. */
    private final Duration patience;

    Calls(String store, ServerOptions options) {
        this.store = store;
        this.patience =
                options.getTimeout().multipliedBy(options.getMaxRetries() + 1L).plusMinutes(30);
        if (options.getApiUrl() == null || !options.getApiUrl().matches("https?://[^@]+")) {
            throw new SetupException("Set apiUrl to the address of OpenFGA's HTTP API, such as http://localhost:8080");
        }
        this.login = new Login(options);
        client.addRequestInterceptor(login::sign);
        try {
            Configuration configuration = configuration(options.getApiUrl().replaceFirst("/+$", ""), options);
            configuration.assertValid();
            this.api = new OpenFgaApi(configuration, client);
        } catch (FgaInvalidParameterException e) {
            throw new SetupException("Cannot use OpenFGA store " + store + ": " + e.getMessage(), e);
        }
    }

    static Configuration configuration(String url, ServerOptions options) {
        return new Configuration()
                .apiUrl(url)
                .maxRetries(options.getMaxRetries())
                .readTimeout(options.getTimeout())
                .connectTimeout(options.getTimeout());
    }

    /** The server's name for an error, or empty text. */
    static String code(ApiException failure) {
        return failure instanceof FgaError error ? Objects.toString(error.getApiErrorCode(), "") : "";
    }

    <T> ApiResponse<T> ask(Call<T> call) {
        try {
            return send(call);
        } catch (ApiException e) {
            throw failure(e);
        }
    }

    /** For a caller to whom some of the server's errors are answers. */
    <T> ApiResponse<T> send(Call<T> call) throws ApiException {
        login.refresh(client, this::askIssuer);
        try {
            return await(call);
        } catch (FgaError e) {
            if (e.getStatusCode() != 401 || !login.discard()) {
                throw e;
            }
            login.refresh(client, this::askIssuer);
            return await(call);
        }
    }

    private <T> ApiResponse<T> askIssuer(Call<T> call) {
        try {
            return await(call);
        } catch (ApiException e) {
            String message = describe(e) + ". Check apiTokenIssuer, clientId and clientSecret";
            throw e.getStatusCode() == 400 || e.getStatusCode() == 404
                    ? new SetupException(message, e)
                    : new OutageException(message, e);
        }
    }

    private <T> ApiResponse<T> await(Call<T> call) throws ApiException {
        try {
            return call.start().get(patience.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof ApiException known ? known : new ApiException(e);
        } catch (TimeoutException e) {
            throw new ApiException(e);
        } catch (FgaInvalidParameterException e) {
            throw new SetupException("Cannot use OpenFGA store " + store + ": " + e.getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new OutageException("A call to OpenFGA store " + store + " was interrupted", e);
        }
    }

    private String describe(ApiException failure) {
        Throwable cause = failure;
        while (!(cause instanceof FgaError) && cause.getCause() != null) {
            cause = cause.getCause();
        }
        return "Cannot use OpenFGA store " + store + ": " + (cause instanceof FgaError ? cause.getMessage() : cause);
    }

    RuntimeException failure(ApiException failure) {
        int status = failure.getStatusCode();
        if (status == 404 || (status == 400 && SETUP.matcher(code(failure)).matches())) {
            return new SetupException(describe(failure) + ". Check apiUrl, the store and its model", failure);
        }
        String advice =
                switch (status) {
                    case 401, 403 -> ". Check apiToken, or clientId and clientSecret";
                    case 0 -> ". Check apiUrl";
                    default -> "";
                };
        return new OutageException(describe(failure) + advice, failure);
    }
}
