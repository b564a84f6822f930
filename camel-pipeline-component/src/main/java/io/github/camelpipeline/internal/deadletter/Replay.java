package io.github.camelpipeline.internal.deadletter;

import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.rows.Origin;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The dead letters that one batch replays, so that a row that fails again is known as its letter. */
public record Replay(
        DeadLetterStore store, String name, IdentityHashMap<Origin, DeadLetter> letters, Set<Object> bits) {
    Replay(DeadLetterStore store, String name, IdentityHashMap<Origin, DeadLetter> letters) {
        this(store, name, letters, LetterBits.in(letters.values()));
    }

    /** Why this row has failed so far; empty if it is none of the letters. */
    public List<String> failuresOf(Origin origin) {
        DeadLetter letter = letters.get(origin);
        return letter == null
                ? List.of()
                : Stream.concat(
                                Stream.of(letter.fault().reason()),
                                letter.attempts().stream().map(DeadLetter.Attempt::message))
                        .toList();
    }
}
