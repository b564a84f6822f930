package io.github.camelpipeline.openfga.internal.permissions;

import java.util.Arrays;

/** A set of numbers that is cheap to add to, and is sorted when it is read. A million boxed sets would not fit. */
final class Ids {
    static final int[] NONE = {};

    private int[] ids = NONE;
    private int size;
    private boolean sorted = true;

    void add(int id) {
        if (sorted && Arrays.binarySearch(ids, id) >= 0) {
            return;
        }
        if (size == ids.length) {
            ids = Arrays.copyOf(ids, size + 1 + size / 2);
        }
        ids[size++] = id;
        sorted = false;
    }

    void remove(int id) {
        int place = Arrays.binarySearch(all(), id);
        if (place >= 0) {
            int[] fewer = Arrays.copyOf(ids, --size);
            System.arraycopy(ids, place + 1, fewer, place, size - place);
            ids = fewer;
        }
    }

    /** In order. The array never changes afterwards. */
    int[] all() {
        if (!sorted) {
            ids = distinct(ids, size);
            size = ids.length;
            sorted = true;
        }
        return ids;
    }

    /** Sorts the first numbers of an array, in place, and leaves out the repeated ones. */
    static int[] distinct(int[] ids, int size) {
        Arrays.sort(ids, 0, size);
        int kept = 0;
        for (int place = 0; place < size; place++) {
            if (kept == 0 || ids[place] != ids[kept - 1]) {
                ids[kept++] = ids[place];
            }
        }
        return kept == ids.length ? ids : Arrays.copyOf(ids, kept);
    }
}
