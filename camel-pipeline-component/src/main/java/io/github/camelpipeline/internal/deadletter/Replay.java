package io.github.camelpipeline.internal.deadletter;

import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.rows.Origin;
import java.util.IdentityHashMap;
import java.util.Set;

/** The dead letters that one batch replays, so that a row that fails again is known as its letter. */
public record Replay(
        DeadLetterStore store, String name, IdentityHashMap<Origin, DeadLetter> letters, Set<Object> bits) {
    Replay(DeadLetterStore store, String name, IdentityHashMap<Origin, DeadLetter> letters) {
        this(store, name, letters, LetterBits.in(letters.values()));
    }
}
