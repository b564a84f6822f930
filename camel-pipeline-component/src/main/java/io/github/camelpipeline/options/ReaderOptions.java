package io.github.camelpipeline.options;

import java.time.Duration;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** What the reader reads, and when. */
@UriParams
public class ReaderOptions {
    @UriParam(
            label = "consumer",
            description = "An SQL condition that rows must meet, without the word WHERE. It is run as written.")
    private @Nullable String filter;

    @UriParam(
            label = "consumer",
            description =
                    "An integer column that grows with each new row. Each run then reads only the rows beyond the checkpoint. Without it, each run reads everything.")
    private @Nullable String incrementalColumn;

    @UriParam(
            label = "consumer,advanced",
            description =
                    "How long to wait at a gap in the ids for a row that the database does not yet show as being written. The default depends on the database.")
    private @Nullable Duration settleDelay;

    public @Nullable String getFilter() {
        return filter;
    }

    public void setFilter(@Nullable String filter) {
        this.filter = filter;
    }

    public @Nullable String getIncrementalColumn() {
        return incrementalColumn;
    }

    public void setIncrementalColumn(@Nullable String incrementalColumn) {
        this.incrementalColumn = incrementalColumn;
    }

    public @Nullable Duration getSettleDelay() {
        return settleDelay;
    }

    public void setSettleDelay(@Nullable Duration settleDelay) {
        this.settleDelay = settleDelay;
    }
}
