package io.github.camelpipeline.openfga.internal.permissions;

import java.util.Arrays;

/** A set of numbers that is cheap to add to, and is sorted when it is read. A million boxed sets would not fit. */
final class Ids {
    static final int[] NONE = {};
    private static final int LONGEST_SCAN = 2048;

    private int[] ids = NONE;
    private int size;

    /** How many of the first numbers are in order and distinct. */
    private int sorted;

    void add(int id) {
        if (sorted == size && Arrays.binarySearch(ids, id) >= 0) {
            return;
        }
        if (size == ids.length) {
            ids = Arrays.copyOf(ids, size + 1 + size / 2);
        }
        ids[size++] = id;
    }

    void set(int id, boolean present) {
        if (present) {
            add(id);
        } else if (contains(id)) {
            remove(id);
        }
    }

    /** Scans the latest additions, which is cheaper than a sort after each. */
    boolean contains(int id) {
        if (size - sorted > LONGEST_SCAN) {
            return Arrays.binarySearch(all(), id) >= 0;
        }
        for (int place = sorted; place < size; place++) {
            if (ids[place] == id) {
                return true;
            }
        }
        return Arrays.binarySearch(ids, 0, sorted, id) >= 0;
    }

    private void remove(int id) {
        int place = Arrays.binarySearch(all(), id);
        if (place >= 0) {
            int[] fewer = Arrays.copyOf(ids, --size);
            System.arraycopy(ids, place + 1, fewer, place, size - place);
            ids = fewer;
            sorted = size;
        }
    }

    /** In order. The array never changes afterwards. */
    int[] all() {
        if (sorted < size) {
            ids = distinct(ids, size);
            size = ids.length;
            sorted = size;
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
