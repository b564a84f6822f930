package io.github.camelpipeline.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PermissionsTest {
    @Test
    void theExamplesFilesGiveRowsOnStandardOutput(@TempDir Path folder) throws Exception {
        Path example = Path.of("../examples/openfga").toAbsolutePath();

        try (Cli cli = Cli.start(
                folder,
                "permissions",
                "--model",
                example + "/model.fga",
                "--tuples",
                example + "/tuples.csv",
                "--type",
                "document",
                "--relation",
                "viewer")) {
            cli.awaitSuccess(Duration.ofMinutes(2));

            assertThat(cli.output().lines())
                    .containsExactlyInAnyOrder(
                            "user_type,user_id,relation,object_type,object_id,except_ids",
                            "user,anne,viewer,document,budget,",
                            "user,anne,viewer,document,handbook,",
                            "user,bo,viewer,document,handbook,");
        }
    }
}
