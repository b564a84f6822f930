package io.github.camelpipeline.benchmark;

/** One way to do a copy. Contestants with one name are variants, of which the fastest counts. */
record Contestant(String name, String variant, Copy copy, Work work, Work check) {
    /** A contestant that must leave the target equal to the source. */
    Contestant(String name, String variant, Copy copy, Work work) {
        this(name, variant, copy, work, copy::checkTarget);
    }

    /** The copy, timed from the first connection to the closing of pools, or the check after it. */
    interface Work {
        void run() throws Exception;
    }

    String label() {
        return variant.isEmpty() ? name : name + " (" + variant + ")";
    }
}
