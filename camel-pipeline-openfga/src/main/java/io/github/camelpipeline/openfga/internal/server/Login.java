package io.github.camelpipeline.openfga.internal.server;

import com.fasterxml.jackson.databind.JsonNode;
import dev.openfga.sdk.api.client.ApiClient;
import dev.openfga.sdk.api.client.ApiResponse;
import dev.openfga.sdk.api.client.HttpRequestAttempt;
import dev.openfga.sdk.api.configuration.Configuration;
import dev.openfga.sdk.errors.ApiException;
import dev.openfga.sdk.errors.FgaInvalidParameterException;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.openfga.ServerOptions;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The bearer token of a store's calls. The SDK's own login would fetch one for each call, if tokens live five minutes or less. */
final class Login {
    private static final Duration LONGEST_MARGIN = Duration.ofMinutes(1);

    /** The HTTP client would quote any other token in its refusal. */
    private static final String TOKEN = "\\p{Graph}*";

    private final ServerOptions options;
    private final @Nullable String issuer;
    private volatile String token;
    private long fetchedAt;
    private Duration usableFor = Duration.ZERO;

    Login(ServerOptions options) {
        this.options = options;
        this.token = Objects.toString(options.getApiToken(), "").strip();
        this.issuer = options.getClientId() == null && options.getClientSecret() == null ? null : issuer(options);
        if (!token.matches(TOKEN)) {
            throw new SetupException("apiToken has a character that no token has");
        }
    }

    private static String issuer(ServerOptions options) {
        if (options.getApiToken() != null) {
            throw new SetupException("Set apiToken or clientId, not both");
        }
        String given = Objects.toString(options.getApiTokenIssuer(), "");
        if (given.isBlank()
                || Objects.toString(options.getClientId(), "").isBlank()
                || Objects.toString(options.getClientSecret(), "").isBlank()) {
            throw new SetupException("To log in as a client, set all of clientId, clientSecret and apiTokenIssuer");
        }
        String url = given.contains("://") ? given : "https://" + given;
        if (!url.matches("https?://[\\w.:\\[\\]-]+(/[\\p{Graph}&&[^\"<>\\\\^`{|}]]*)?")) {
            throw new SetupException("Set apiTokenIssuer to a URL, such as https://login.example.com/oauth/token");
        }
        return url.matches("https?://[^/]+/?") ? url.replaceFirst("/?$", "/oauth/token") : url;
    }

    void sign(HttpRequest.Builder request) {
        if (!token.isEmpty()) {
            request.setHeader("Authorization", "Bearer " + token);
        }
    }

    /** Fetches a token, unless there is one with some of its life left. */
    synchronized void refresh(ApiClient client, Function<Calls.Call<JsonNode>, ApiResponse<JsonNode>> sender) {
        if (issuer == null
                || Duration.ofNanos(System.nanoTime() - fetchedAt).abs().compareTo(usableFor) < 0) {
            return;
        }
        long began = System.nanoTime();
        JsonNode answer = sender.apply(() -> request(client)).getData();
        String fresh = answer.path("access_token").asText("");
        if (fresh.isEmpty() || !fresh.matches(TOKEN)) {
            throw new SetupException("apiTokenIssuer answered without a token: correct it");
        }
        // A token that does not tell its life is used until the server refuses it.
        Duration life = Duration.ofSeconds(answer.path("expires_in").asInt(Integer.MAX_VALUE));
        Duration tenth = life.dividedBy(10);
        usableFor = life.minus(tenth.compareTo(LONGEST_MARGIN) < 0 ? tenth : LONGEST_MARGIN);
        fetchedAt = began;
        token = fresh;
    }

    /** Drops a token that the server has refused, and tells whether another can be had. */
    synchronized boolean discard() {
        usableFor = Duration.ZERO;
        return issuer != null;
    }

    private CompletableFuture<ApiResponse<JsonNode>> request(ApiClient client)
            throws ApiException, FgaInvalidParameterException {
        Configuration configuration = Calls.configuration(Objects.requireNonNull(issuer), options);
        String form = "grant_type=client_credentials"
                + field("client_id", options.getClientId())
                + field("client_secret", options.getClientSecret())
                + field("audience", options.getApiAudience())
                + field("scope", options.getScopes());
        HttpRequest request = ApiClient.formRequestBuilder("POST", "", form, configuration)
                .timeout(options.getTimeout())
                .build();
        return new HttpRequestAttempt<>(request, "exchangeToken", JsonNode.class, client, configuration)
                .attemptHttpRequest();
    }

    private static String field(String name, @Nullable String value) {
        return value == null || value.isBlank()
                ? ""
                : "&" + name + "=" + URLEncoder.encode(value, StandardCharsets.UTF_8);
    }
}
