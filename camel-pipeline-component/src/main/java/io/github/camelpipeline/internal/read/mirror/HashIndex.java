package io.github.camelpipeline.internal.read.mirror;

import io.github.camelpipeline.internal.read.query.Fingerprint;
import java.util.stream.IntStream;

/** A row's hash for each key, in flat arrays: a HashMap would take several times the memory. */
final class HashIndex {
    /** The hash of a key that the index does not have, or no longer has. No row's hash is even. */
    static final long MISSING = 2;

    private static final byte USED = 1;
    private static final byte MARKED = 2;

    private long[] highs = new long[1024];
    private long[] lows = new long[1024];
    private long[] hashes = new long[1024];
    private byte[] states = new byte[1024];
    private int used;

    long get(Fingerprint key) {
        int slot = slot(key.high(), key.low());
        return states[slot] == 0 ? MISSING : hashes[slot];
    }

    void put(Fingerprint key, long hash) {
        int slot = add(key);
        hashes[slot] = hash;
    }

    /** Marks a key, and tells whether that is the first time. */
    boolean mark(Fingerprint key) {
        int slot = add(key);
        boolean first = states[slot] == USED;
        states[slot] = MARKED;
        return first;
    }

    /** How many keys have a hash and no mark. */
    long countUnmarked() {
        return IntStream.range(0, states.length)
                .filter(slot -> states[slot] == USED && hashes[slot] != MISSING)
                .count();
    }

    private int add(Fingerprint key) {
        if (used > states.length * 0.75) {
            grow();
        }
        int slot = slot(key.high(), key.low());
        if (states[slot] == 0) {
            highs[slot] = key.high();
            lows[slot] = key.low();
            hashes[slot] = MISSING;
            states[slot] = USED;
            used++;
        }
        return slot;
    }

    /** By the low half, since keys come from their table in the order of the high one. */
    private int slot(long high, long low) {
        int slot = (int) low & (states.length - 1);
        while (states[slot] != 0 && (highs[slot] != high || lows[slot] != low)) {
            slot = (slot + 1) & (states.length - 1);
        }
        return slot;
    }

    private void grow() {
        long[] oldHighs = highs;
        long[] oldLows = lows;
        long[] oldHashes = hashes;
        byte[] oldStates = states;
        highs = new long[2 * oldStates.length];
        lows = new long[highs.length];
        hashes = new long[highs.length];
        states = new byte[highs.length];
        for (int old = 0; old < oldStates.length; old++) {
            if (oldStates[old] != 0) {
                int slot = slot(oldHighs[old], oldLows[old]);
                highs[slot] = oldHighs[old];
                lows[slot] = oldLows[old];
                hashes[slot] = oldHashes[old];
                states[slot] = oldStates[old];
            }
        }
    }
}
