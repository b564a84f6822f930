package io.github.camelpipeline.internal.deadletter;

import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.rows.Origin;
import java.util.IdentityHashMap;

/** The dead letters that one batch replays, so that a row that fails again is known as its letter. */
public record Replay(DeadLetterStore store, String name, IdentityHashMap<Origin, DeadLetter> letters) {}
