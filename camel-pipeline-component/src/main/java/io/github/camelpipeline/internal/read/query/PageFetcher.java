package io.github.camelpipeline.internal.read.query;

import io.github.camelpipeline.internal.read.query.RowFetcher.Fetched;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Fetches one page with one query, and keeps the driver from buffering far more bytes than a batch may have. */
final class PageFetcher {
    private final Selection selection;
    private final RowFetcher fetcher;
    private final String orderBy;
    private final Optional<String> size;
    /** Among large rows, there is no point in measuring far more than will fit. */
    private volatile int nextLimit;

    PageFetcher(Selection selection, RowFetcher fetcher, String orderBy) {
        this.selection = selection;
        this.fetcher = fetcher;
        this.orderBy = orderBy;
        this.size = fetcher.sizeInSql();
        this.nextLimit = selection.batchSize;
    }

    Fetched page(Condition where) throws SQLException {
        int limit = Math.min(nextLimit, selection.largestBatch());
        if (size.isEmpty()) {
            Fetched page = fetch(fetcher.selectList(), where, limit, selection.batchBytes, null);
            nextLimit = grownLimit(page, 0);
            return page;
        }
        // As a rule no row exceeds its share, and this one query is all.
        long share = 2 * selection.batchBytes / limit;
        LongStream.Builder measured = LongStream.builder();
        Fetched guarded = fetch(fetcher.guardedList(size.get(), share), where, limit, selection.batchBytes, measured);
        long[] sizes = measured.build().toArray();
        int fitting = 0;
        for (long bytes = 0; fitting < sizes.length && bytes < selection.batchBytes; fitting++) {
            bytes += sizes[fitting];
        }
        int grown = grownLimit(guarded, Arrays.stream(sizes).max().orElse(0));
        nextLimit = (int) Math.min(
                grown, fitting < sizes.length ? 2L * fitting : (limit < selection.batchSize ? 2L : 4L) * limit);
        if (Arrays.stream(sizes).allMatch(bytes -> bytes <= share)) {
            return guarded;
        }
        return fetch(fetcher.selectList(), where, fitting, selection.batchBytes, null);
    }

    /**
     * More than batchSize rows only after a full page, and only as many as fit batchBytes with all their values, even if
     * each were as large as the largest so far.
     */
    private int grownLimit(Fetched page, long largestRow) {
        int rows = page.rows().size();
        if (page.last() || rows == 0) {
            return selection.batchSize;
        }
        long fitting = selection.batchBytes / Math.max(largestRow, page.heapBytes() / rows + 1);
        return (int) Math.max(selection.batchSize, Math.min(selection.largestBatch(), Math.min(fitting, 4L * rows)));
    }

    /** All rows that meet the condition, whatever their number and size. */
    Rows all(Condition where) throws SQLException {
        return fetch(fetcher.selectList(), where, 0, Long.MAX_VALUE, null).rows();
    }

    private Fetched fetch(String list, Condition where, int limit, long bytes, LongStream.@Nullable Builder sizes)
            throws SQLException {
        return selection.query(
                list,
                selection.filtered(where),
                orderBy,
                limit,
                result -> fetcher.fetch(result, limit == 0 ? Integer.MAX_VALUE : limit, bytes, 1, sizes));
    }
}
