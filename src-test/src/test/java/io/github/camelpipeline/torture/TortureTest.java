package io.github.camelpipeline.torture;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TortureTest {
    @TempDir
    Path folder;

    private List<String> damage(Torture.Sabotage sabotage, int faults) throws Exception {
        return new Torture(folder, 1, sabotage, TorturedDatabase.Product.POSTGRESQL, 1)
                .run(faults, Duration.ofMinutes(4));
    }

    @Test
    void everyKindOfFaultLeavesNoDamage() throws Exception {
        assertThat(damage(Torture.Sabotage.NONE, 20)).isEmpty();
    }

    @Test
    void everyKindOfFaultLeavesNoDamageOnMariaDb() throws Exception {
        assertThat(new Torture(folder, 1, Torture.Sabotage.NONE, TorturedDatabase.Product.MARIADB, 1)
                        .run(10, Duration.ofMinutes(4)))
                .isEmpty();
    }

    @Test
    void everyKindOfFaultLeavesNoDamageWithSeveralConnections() throws Exception {
        assertThat(new Torture(folder, 1, Torture.Sabotage.NONE, TorturedDatabase.Product.POSTGRESQL, 3)
                        .run(10, Duration.ofMinutes(4)))
                .isEmpty();
    }

    @Test
    void aCheckpointOutsideTheTransactionDoublesRows() throws Exception {
        assertThat(damage(Torture.Sabotage.CHECKPOINT_OUTSIDE, 100)).contains("The observer saw a doubled row");
    }

    @Test
    void withoutTheWaitForLateCommitsRowsAreLost() throws Exception {
        assertThat(damage(Torture.Sabotage.NO_LATE_COMMIT_WAIT, 3))
                .anyMatch(text -> text.matches("[1-9]\\d* rows are lost.*"));
    }
}
