package io.github.camelpipeline.openfga.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.openfga.sdk.api.OpenFgaApi;
import dev.openfga.sdk.api.client.ApiResponse;
import dev.openfga.sdk.api.configuration.ApiToken;
import dev.openfga.sdk.api.configuration.ClientCredentials;
import dev.openfga.sdk.api.configuration.Configuration;
import dev.openfga.sdk.api.configuration.Credentials;
import dev.openfga.sdk.api.model.ConsistencyPreference;
import dev.openfga.sdk.api.model.ReadChangesResponse;
import dev.openfga.sdk.api.model.ReadRequest;
import dev.openfga.sdk.api.model.ReadRequestTupleKey;
import dev.openfga.sdk.api.model.ReadResponse;
import dev.openfga.sdk.api.model.TupleChange;
import dev.openfga.sdk.api.model.TupleKey;
import dev.openfga.sdk.api.model.TupleKeyWithoutCondition;
import dev.openfga.sdk.api.model.TupleOperation;
import dev.openfga.sdk.api.model.WriteRequest;
import dev.openfga.sdk.api.model.WriteRequestDeletes;
import dev.openfga.sdk.api.model.WriteRequestWrites;
import dev.openfga.sdk.errors.ApiException;
import dev.openfga.sdk.errors.FgaError;
import dev.openfga.sdk.errors.FgaInvalidParameterException;
import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.openfga.ServerOptions;
import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.permissions.Model;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One store, through the SDK, which repeats throttled and failed calls. What still fails is an outage or a wrong set-up. */
public final class Store {
    /** A tuple as the server has it. */
    record Stored(Tuple tuple, boolean conditional) {
        static Stored of(TupleKey key) {
            return new Stored(
                    Tuple.of(key.getUser(), key.getRelation(), key.getObject()),
                    key.getCondition() != null && !key.getCondition().getName().isEmpty());
        }
    }

    /** An entry of the change log. */
    record Entry(Stored stored, boolean written, Instant time) {}

    /** The server would not take the tuples of a call. */
    record Refusal(int status, String code, String message) {}

    @FunctionalInterface
    private interface Call<T> {
        CompletableFuture<ApiResponse<T>> start() throws ApiException, FgaInvalidParameterException;
    }

    private static final int PAGE = 100;
    private static final String ULID = "[0-7][0-9A-HJKMNP-TV-Z]{25}";
    private static final Pattern SETUP =
            Pattern.compile("\\w*(authorization_model|store_id|schema_version|page_size)\\w*");

    private final String id;
    private final @Nullable String modelId;
    private final OpenFgaApi api;

    /** The timeout of a request ends at its answer's headers. This one covers the body too, and leaves time for any Retry-After. */
    private final Duration patience;

    public Store(String id, ServerOptions options) {
        this.id = id;
        this.patience =
                options.getTimeout().multipliedBy(options.getMaxRetries() + 1L).plusMinutes(30);
        this.modelId = options.getAuthorizationModelId();
        if (!id.matches(ULID) || (modelId != null && !modelId.matches(ULID))) {
            throw new SetupException(
                    "The store and authorizationModelId must be ids of 26 characters, as OpenFGA gives them, and not names");
        }
        if (options.getApiUrl() == null || !options.getApiUrl().matches("https?://[^@]+")) {
            throw new SetupException("Set apiUrl to the address of OpenFGA's HTTP API, such as http://localhost:8080");
        }
        try {
            Configuration configuration = new Configuration()
                    .apiUrl(options.getApiUrl().replaceFirst("/+$", ""))
                    .credentials(credentials(options))
                    .maxRetries(options.getMaxRetries())
                    .readTimeout(options.getTimeout())
                    .connectTimeout(options.getTimeout());
            configuration.assertValid();
            this.api = new OpenFgaApi(configuration);
        } catch (FgaInvalidParameterException e) {
            throw new SetupException("Cannot use OpenFGA store " + id + ": " + e.getMessage(), e);
        }
    }

    private static Credentials credentials(ServerOptions options) {
        if (options.getClientId() == null && options.getClientSecret() == null) {
            String token = Objects.toString(options.getApiToken(), "").strip();
            // The HTTP client would quote it in its own refusal.
            if (!token.matches("\\p{Graph}*")) {
                throw new SetupException("apiToken has a character that no token has");
            }
            return token.isEmpty() ? new Credentials() : new Credentials(new ApiToken(token));
        }
        if (options.getApiToken() != null) {
            throw new SetupException("Set apiToken or clientId, not both");
        }
        return new Credentials(new ClientCredentials()
                .clientId(options.getClientId())
                .clientSecret(options.getClientSecret())
                .apiTokenIssuer(options.getApiTokenIssuer())
                .apiAudience(options.getApiAudience())
                .scopes(options.getScopes()));
    }

    private <T> ApiResponse<T> send(Call<T> call) throws ApiException {
        try {
            return call.start().get(patience.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof ApiException known ? known : new ApiException(e);
        } catch (TimeoutException e) {
            throw new ApiException(e);
        } catch (FgaInvalidParameterException e) {
            throw new SetupException("Cannot use OpenFGA store " + id + ": " + e.getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new OutageException("A call to OpenFGA store " + id + " was interrupted", e);
        }
    }

    private <T> ApiResponse<T> ask(Call<T> call) {
        try {
            return send(call);
        } catch (ApiException e) {
            throw failure(e);
        }
    }

    private RuntimeException failure(ApiException failure) {
        Throwable cause = failure;
        while (!(cause instanceof FgaError) && cause.getCause() != null) {
            cause = cause.getCause();
        }
        String message =
                "Cannot use OpenFGA store " + id + ": " + (cause instanceof FgaError ? cause.getMessage() : cause);
        int status = cause instanceof FgaError error ? error.getStatusCode() : 0;
        if (status == 400 || status == 404) {
            return new SetupException(message + ". Check apiUrl, the store and its model", failure);
        }
        return new OutageException(
                message
                        + (status == 401 || status == 403
                                ? ". Check apiToken, or clientId and clientSecret"
                                : status == 0 ? ". Check apiUrl" : ""),
                failure);
    }

    /** The model as JSON. Asking shows that the address, the login and the store are right. */
    public JsonNode requireModel() {
        String answer = modelId == null
                ? ask(() -> api.readAuthorizationModels(id, 1, null)).getRawResponse()
                : ask(() -> api.readAuthorizationModel(id, modelId)).getRawResponse();
        try {
            JsonNode model = Json.MAPPER
                    .readTree(answer)
                    .at(modelId == null ? "/authorization_models/0" : "/authorization_model");
            if (model.isMissingNode()) {
                throw new SetupException(
                        "OpenFGA has no store " + id + " with a model: correct the id, or write a model first");
            }
            return model;
        } catch (JsonProcessingException e) {
            throw new SetupException("apiUrl does not answer as OpenFGA does", e);
        }
    }

    public Model model() {
        return new Model(requireModel());
    }

    /** The server's time, or a little less. Its Date header has whole seconds, and our own clock may add the rest. */
    Instant now() {
        Instant before = Instant.now();
        ApiResponse<ReadResponse> answer = ask(() -> api.read(id, new ReadRequest().pageSize(1)));
        Instant after = Instant.now();
        Instant theirs = answer.getHeaders().entrySet().stream()
                .filter(header -> header.getKey().equalsIgnoreCase("Date"))
                .map(header -> DateTimeFormatter.RFC_1123_DATE_TIME.parse(
                        header.getValue().get(0), Instant::from))
                .findFirst()
                .orElse(before);
        return (theirs.isAfter(after) || !theirs.plusSeconds(1).isAfter(before) ? theirs : before)
                .truncatedTo(ChronoUnit.MILLIS);
    }

    private ReadResponse read(ReadRequest request) {
        return ask(() -> api.read(id, request.consistency(ConsistencyPreference.HIGHER_CONSISTENCY)))
                .getData();
    }

    /** All tuples, fetched as the stream is read. The API cannot filter by a type alone. */
    Stream<Stored> tuples() {
        ReadRequest request = new ReadRequest().pageSize(PAGE);
        return Stream.iterate(
                        read(request),
                        Objects::nonNull,
                        page -> Objects.toString(page.getContinuationToken(), "")
                                        .isEmpty()
                                ? null
                                : read(request.continuationToken(page.getContinuationToken())))
                .flatMap(page -> page.getTuples().stream())
                .map(tuple -> Stored.of(tuple.getKey()));
    }

    Optional<Stored> find(Tuple tuple) {
        return read(new ReadRequest()
                        .tupleKey(new ReadRequestTupleKey()
                                .user(tuple.user())
                                .relation(tuple.relation())
                                ._object(tuple.object())))
                .getTuples()
                .stream()
                .map(found -> Stored.of(found.getKey()))
                .filter(found -> found.tuple().equals(tuple))
                .findFirst();
    }

    /** Shows the log from a time to its end, which is an empty page. */
    void changes(@Nullable String type, Instant from, Consumer<Entry> visitor) {
        String token = null;
        while (true) {
            String after = token;
            ReadChangesResponse page = ask(() -> api.readChanges(
                            id, type, PAGE, after, after == null ? from.atOffset(ZoneOffset.UTC) : null))
                    .getData();
            for (TupleChange change : page.getChanges()) {
                visitor.accept(new Entry(
                        Stored.of(change.getTupleKey()),
                        change.getOperation() == TupleOperation.WRITE,
                        change.getTimestamp().toInstant()));
            }
            token = page.getContinuationToken();
            if (page.getChanges().isEmpty() || token == null || token.isEmpty()) {
                return;
            }
        }
    }

    /** Writes or deletes all of the tuples, or none. */
    Optional<Refusal> write(List<Tuple> tuples, boolean present) {
        WriteRequest request = new WriteRequest().authorizationModelId(modelId);
        if (present) {
            request.writes(new WriteRequestWrites()
                    .onDuplicate(WriteRequestWrites.OnDuplicateEnum.IGNORE)
                    .tupleKeys(tuples.stream()
                            .map(tuple -> new TupleKey()
                                    .user(tuple.user())
                                    .relation(tuple.relation())
                                    ._object(tuple.object()))
                            .toList()));
        } else {
            request.deletes(new WriteRequestDeletes()
                    .onMissing(WriteRequestDeletes.OnMissingEnum.IGNORE)
                    .tupleKeys(tuples.stream()
                            .map(tuple -> new TupleKeyWithoutCondition()
                                    .user(tuple.user())
                                    .relation(tuple.relation())
                                    ._object(tuple.object()))
                            .toList()));
        }
        try {
            send(() -> api.write(id, request));
            return Optional.empty();
        } catch (ApiException e) {
            // A 400 without OpenFGA's code comes from something in between, and says nothing of the tuples.
            if (e instanceof FgaError error
                    && (error.getStatusCode() == 409
                            || (error.getStatusCode() == 400
                                    && error.getApiErrorCode() != null
                                    && !error.isUnknownError()
                                    && !SETUP.matcher(error.getApiErrorCode()).matches()))) {
                return Optional.of(new Refusal(
                        error.getStatusCode(),
                        Objects.toString(error.getApiErrorCode(), ""),
                        Objects.toString(error.getApiErrorMessage(), "")));
            }
            throw failure(e);
        }
    }
}
