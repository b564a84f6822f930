package io.github.camelpipeline.openfga;

import io.github.camelpipeline.ReadingEndpoint;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.Source;
import io.github.camelpipeline.internal.read.mirror.DeliveredRows;
import io.github.camelpipeline.openfga.internal.model.ModelFiles;
import io.github.camelpipeline.openfga.internal.permissions.Question;
import io.github.camelpipeline.openfga.internal.read.Feed;
import io.github.camelpipeline.openfga.internal.read.FeedSource;
import io.github.camelpipeline.openfga.internal.read.PermissionFeed;
import io.github.camelpipeline.openfga.internal.read.TupleFeed;
import io.github.camelpipeline.openfga.internal.server.Store;
import io.github.camelpipeline.options.CheckpointOptions;
import io.github.camelpipeline.options.ErrorOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.camel.Category;
import org.apache.camel.Producer;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriPath;
import org.apache.camel.support.ResourceHelper;
import org.jspecify.annotations.Nullable;

/** Write tuples to OpenFGA, follow them, or keep rows of who has a relation to each object. */
@UriEndpoint(
        firstVersion = "0.1.0",
        scheme = "pipeline-openfga",
        title = "Pipeline OpenFGA",
        syntax = "pipeline-openfga:store",
        category = Category.SECURITY,
        headersClass = OpenFgaConstants.class)
public class OpenFgaEndpoint extends ReadingEndpoint {
    @UriPath(description = "The id of the store.")
    @Metadata(required = true)
    private String store;

    @UriParam
    private final ServerOptions serverOptions = new ServerOptions();

    @UriParam
    private final SourceOptions sourceOptions = new SourceOptions();

    @UriParam
    private final CheckpointOptions checkpointOptions = new CheckpointOptions();

    @UriParam
    private final SinkOptions sinkOptions = new SinkOptions();

    @UriParam
    private final ErrorOptions errorOptions = new ErrorOptions();

    OpenFgaEndpoint(String uri, OpenFgaComponent component, String store) {
        super(uri, component);
        this.store = store;
    }

    @Override
    public Producer createProducer() {
        return new OpenFgaProducer(this);
    }

    @Override
    protected Source openSource(@Nullable String routeId) throws SQLException {
        SourceOptions options = sourceOptions;
        if (options.getBatchSize() < 1 || options.getOverlap().isNegative()) {
            throw new SetupException("batchSize must be 1 or more, and overlap not negative");
        }
        Store server = new Store(store, serverOptions);
        Feed feed = options.getMode() == SourceOptions.Mode.PERMISSIONS ? permissions(server) : tuples(server);
        String name = Objects.requireNonNullElse(
                checkpointOptions.getCheckpointName(), routeId != null ? routeId : store + " " + feed.cursor());
        Duration timeout = serverOptions.getTimeout();
        return new FeedSource(
                feed,
                new DeliveredRows(
                        name,
                        store,
                        feed.cursor(),
                        checkpointDatabase(checkpointOptions, timeout),
                        checkpointOptions,
                        (int) Math.max(1, timeout.toSeconds())),
                store,
                options);
    }

    private Feed tuples(Store server) {
        SourceOptions options = sourceOptions;
        if (options.getRelation() != null
                || options.getModel() != null
                || options.getStopAt() != null
                || options.isUnconditionalOnly()) {
            throw new SetupException("relation, model, stopAt and unconditionalOnly need mode=permissions");
        }
        server.requireModel();
        return new TupleFeed(server, options);
    }

    private Feed permissions(Store server) {
        SourceOptions options = sourceOptions;
        if (options.getType() == null || options.getRelation() == null) {
            throw new SetupException("mode=permissions needs type and relation");
        }
        if (options.isIncludeConditions()) {
            throw new SetupException("includeConditions is for tuples: with mode=permissions, set unconditionalOnly");
        }
        String resource = options.getModel();
        return new PermissionFeed(
                server,
                resource == null ? server::model : () -> ModelFiles.read(resource, this::text),
                new Question(
                        options.getType(),
                        options.getRelation(),
                        Set.copyOf(names(options.getStopAt())),
                        options.getMaxIterations(),
                        options.isUnconditionalOnly()),
                options.getOverlap());
    }

    /** The types or relations in an option, which has commas between them. */
    static List<String> names(@Nullable String option) {
        return option == null || option.isBlank()
                ? List.of()
                : List.of(option.strip().split("\\s*,\\s*", -1));
    }

    private String text(String resource) throws IOException {
        try (InputStream in = ResourceHelper.resolveMandatoryResourceAsInputStream(getCamelContext(), resource)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @Override
    protected String sourceName() {
        return store;
    }

    /** Leaves the options out, since they may hold a token. */
    @Override
    public String toString() {
        return "pipeline-openfga://" + store;
    }

    public String getStore() {
        return store;
    }

    public void setStore(String store) {
        this.store = store;
    }

    public ServerOptions getServerOptions() {
        return serverOptions;
    }

    public SourceOptions getSourceOptions() {
        return sourceOptions;
    }

    public CheckpointOptions getCheckpointOptions() {
        return checkpointOptions;
    }

    public SinkOptions getSinkOptions() {
        return sinkOptions;
    }

    public ErrorOptions getErrorOptions() {
        return errorOptions;
    }
}
