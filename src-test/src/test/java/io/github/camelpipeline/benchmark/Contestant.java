package io.github.camelpipeline.benchmark;

/** One way to do a copy. Contestants with one name are variants, of which the fastest counts. */
record Contestant(String name, String variant, Copy copy, Work work) {
    /** What is timed, from the first connection to the last commit and the closing of pools. */
    interface Work {
        void run() throws Exception;
    }

    String label() {
        return variant.isEmpty() ? name : name + " (" + variant + ")";
    }
}
