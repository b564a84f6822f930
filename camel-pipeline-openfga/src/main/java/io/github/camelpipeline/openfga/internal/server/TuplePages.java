package io.github.camelpipeline.openfga.internal.server;

import dev.openfga.sdk.api.model.ReadResponse;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The pages of all tuples. Each tuple that is stored throughout is on one of them at least.
 *
 * <p>The memory datastore pages by offset, so a delete moves a tuple onto a page that has been read. Tuples only ever move
 * towards the first page, so none can slip past a second reading that goes from the last page to the first. It is left out
 * only where the tokens are seen to hold a key, as those of the SQL datastores do.
 */
final class TuplePages implements Iterator<List<StoredTuple>> {
    private static final Pattern KEY = Pattern.compile(Store.ULID);

    private final Function<String, ReadResponse> pageAt;
    private final Deque<String> toReadAgain = new ArrayDeque<>();
    private @Nullable String next = "";
    private List<StoredTuple> previous = List.of();

    TuplePages(Function<String, ReadResponse> pageAt) {
        this.pageAt = pageAt;
    }

    @Override
    public boolean hasNext() {
        return next != null || !toReadAgain.isEmpty();
    }

    @Override
    public List<StoredTuple> next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        if (next == null) {
            return tuples(pageAt.apply(toReadAgain.pop()));
        }
        ReadResponse answer = pageAt.apply(next);
        List<StoredTuple> page = tuples(answer);
        String token = Objects.toString(answer.getContinuationToken(), "");
        // Past its end, the memory datastore gives its first page and a further token, for ever.
        if (token.isEmpty() || (!page.isEmpty() && page.equals(previous))) {
            next = null;
        } else {
            if (!holdsKey(token)) {
                toReadAgain.push(next);
            }
            next = token;
        }
        previous = page;
        return page;
    }

    static List<StoredTuple> tuples(ReadResponse page) {
        return page.getTuples().stream()
                .map(tuple -> StoredTuple.of(tuple.getKey()))
                .toList();
    }

    private static boolean holdsKey(String token) {
        try {
            return KEY.matcher(new String(Base64.getUrlDecoder().decode(token), StandardCharsets.ISO_8859_1))
                    .find();
        } catch (IllegalArgumentException e) {
            return false;
        }
    }
}
