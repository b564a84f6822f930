package io.github.camelpipeline.benchmark;

/** One way to do a copy. Contestants with one name are variants, of which the fastest counts. */
record Contestant(String name, String variant, Copy copy, Work prepare, Work work, Work check) {
    /** A contestant that starts from the copy's empty target. */
    Contestant(String name, String variant, Copy copy, Work work, Work check) {
        this(name, variant, copy, copy::emptyTarget, work, check);
    }

    /** A contestant that must leave the target equal to the source. */
    Contestant(String name, String variant, Copy copy, Work work) {
        this(name, variant, copy, work, copy::checkTarget);
    }

    /** The copy, which is timed, or what comes before or after it. */
    interface Work {
        void run() throws Exception;
    }

    String label() {
        return variant.isEmpty() ? name : name + " (" + variant + ")";
    }
}
