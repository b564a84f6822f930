package io.github.camelpipeline.openfga.internal.server;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.openfga.sdk.api.client.ApiResponse;
import dev.openfga.sdk.api.model.ConsistencyPreference;
import dev.openfga.sdk.api.model.ReadRequest;
import dev.openfga.sdk.api.model.ReadRequestTupleKey;
import dev.openfga.sdk.api.model.ReadResponse;
import dev.openfga.sdk.api.model.TupleKeyWithoutCondition;
import dev.openfga.sdk.api.model.WriteRequest;
import dev.openfga.sdk.api.model.WriteRequestDeletes;
import dev.openfga.sdk.api.model.WriteRequestWrites;
import dev.openfga.sdk.errors.ApiException;
import dev.openfga.sdk.errors.FgaError;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.openfga.ServerOptions;
import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.model.Model;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One store of a server. */
public final class Store {
    /**
     * A reading of the server's clock, whose Date header has whole seconds.
     *
     * @param earliest a time that the server has reached
     * @param latest our own time if that fits the header, and else the end of its second
     */
    public record Moment(Instant earliest, Instant latest) {}

    /** The largest page that a server gives. */
    public static final int PAGE = 100;

    static final String ULID = "[0-7][0-9A-HJKMNP-TV-Z]{25}";

    private final String id;
    private final @Nullable String modelId;
    private final Calls calls;

    public Store(String id, ServerOptions options) {
        this.id = id;
        this.modelId = options.getAuthorizationModelId();
        if (!id.matches(ULID) || (modelId != null && !modelId.matches(ULID))) {
            throw new SetupException(
                    "The store and authorizationModelId must be ids of 26 characters, as OpenFGA gives them, and not names");
        }
        this.calls = new Calls(id, options);
    }

    /** The model as JSON. Asking shows that the address, the login and the store are right. */
    public JsonNode requireModel() {
        String answer = modelId == null
                ? calls.ask(() -> calls.api.readAuthorizationModels(id, 1, null))
                        .getRawResponse()
                : calls.ask(() -> calls.api.readAuthorizationModel(id, modelId)).getRawResponse();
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
        return Model.of(requireModel());
    }

    public Moment now() {
        Instant before = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        ApiResponse<ReadResponse> answer = calls.ask(() -> calls.api.read(id, new ReadRequest().pageSize(1)));
        Instant ours = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        Instant theirs = answer.getHeaders().entrySet().stream()
                .filter(header -> header.getKey().equalsIgnoreCase("Date"))
                .map(header -> DateTimeFormatter.RFC_1123_DATE_TIME.parse(
                        header.getValue().get(0), Instant::from))
                .findFirst()
                .orElse(before);
        return new Moment(theirs, ours.getEpochSecond() == theirs.getEpochSecond() ? ours : theirs.plusSeconds(1));
    }

    /** Asks the primary database, where the change log comes from a replica. */
    private ReadResponse read(ReadRequest request) {
        return calls.ask(() -> calls.api.read(id, request.consistency(ConsistencyPreference.HIGHER_CONSISTENCY)))
                .getData();
    }

    /** All tuples, since the API cannot filter by a type alone. Pages are fetched as they are asked for, and may repeat a tuple. */
    public Iterator<List<StoredTuple>> pages() {
        return new TuplePages(
                token -> read(new ReadRequest().pageSize(PAGE).continuationToken(token.isEmpty() ? null : token)));
    }

    public Optional<StoredTuple> find(Tuple tuple) {
        return alike(tuple).stream()
                .filter(found -> found.tuple().equals(tuple))
                .findFirst();
    }

    /** What the datastore takes for this tuple. Before 1.18, MySQL ignores case and accents in that. */
    public List<StoredTuple> alike(Tuple tuple) {
        return TuplePages.tuples(read(new ReadRequest()
                .tupleKey(new ReadRequestTupleKey()
                        .user(tuple.user())
                        .relation(tuple.relation())
                        ._object(tuple.object()))));
    }

    public LogPages log(@Nullable String type) {
        return new LogPages(calls, id, type);
    }

    /** Writes or deletes all of the tuples, or none. */
    public Optional<Refusal> write(List<StoredTuple> tuples, boolean present) {
        WriteRequest request = new WriteRequest().authorizationModelId(modelId);
        if (present) {
            request.writes(new WriteRequestWrites()
                    .onDuplicate(WriteRequestWrites.OnDuplicateEnum.IGNORE)
                    .tupleKeys(tuples.stream().map(StoredTuple::key).toList()));
        } else {
            request.deletes(new WriteRequestDeletes()
                    .onMissing(WriteRequestDeletes.OnMissingEnum.IGNORE)
                    .tupleKeys(tuples.stream()
                            .map(StoredTuple::tuple)
                            .map(tuple -> new TupleKeyWithoutCondition()
                                    .user(tuple.user())
                                    .relation(tuple.relation())
                                    ._object(tuple.object()))
                            .toList()));
        }
        try {
            calls.send(() -> calls.api.write(id, request));
            return Optional.empty();
        } catch (FgaError e) {
            return Optional.of(Refusal.of(e).orElseThrow(() -> calls.failure(e)));
        } catch (ApiException e) {
            throw calls.failure(e);
        }
    }
}
