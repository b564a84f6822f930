package io.github.camelpipeline.tables;

import java.util.ArrayList;
import java.util.List;

/** What became of one generated table. */
final class Outcome {
    enum FaultKind {
        CHANGED_VALUE,
        LOST_ROW,
        DOUBLED_ROW,
        STALE_ROW,
        NEEDLESS_BAD_ROW,
        UNEXPLAINED_FAILURE
    }

    record Fault(FaultKind kind, String detail) {}

    final List<Fault> faults = new ArrayList<>();
    /** Why rows were set aside. */
    final List<String> badRows = new ArrayList<>();
    /** The message of a refusal that names its cause, or null. */
    String refusal;

    int ordinaryRowsArrived;
    int extremeRowsArrived;

    void fault(FaultKind kind, String detail) {
        faults.add(new Fault(kind, detail));
    }
}
