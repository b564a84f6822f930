package io.github.camelpipeline.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.SqlServer;
import io.github.camelpipeline.testing.TestDatabase;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The command against SQL Server, in processes of its own. */
@ExtendWith(SqlServer.class)
class SqlServerTest {
    private static final String ROWS = "SELECT id, payload FROM events ORDER BY id";

    @TempDir
    Path folder;

    @Test
    void killedCopiesIntoItLoseAndDoubleNothing() throws Exception {
        killAgainAndAgain(Engine.POSTGRESQL, "--incremental=id");
    }

    @Test
    void killedCopiesFromItMissNoLateCommit() throws Exception {
        killAgainAndAgain(Engine.SQLSERVER, "--incremental=id");
    }

    @Test
    void killedCopiesOfTrackedChangesEndEqual() throws Exception {
        killAgainAndAgain(Engine.SQLSERVER, "--changes");
    }

    private void killAgainAndAgain(Engine from, String mode) throws Exception {
        boolean tracked = mode.equals("--changes");
        try (TestDatabase source = from.create();
                TestDatabase target = Engine.SQLSERVER.create()) {
            source.execute("CREATE TABLE events (id " + from.identityKey() + ", payload VARCHAR(20))");
            target.execute(
                    "CREATE TABLE events (id BIGINT" + (tracked ? " PRIMARY KEY" : "") + ", payload VARCHAR(20))");
            if (tracked) {
                source.execute(
                        "ALTER DATABASE CURRENT SET CHANGE_TRACKING = ON",
                        "ALTER DATABASE CURRENT SET ALLOW_SNAPSHOT_ISOLATION ON",
                        "ALTER TABLE events ENABLE CHANGE_TRACKING");
            }
            String[] copy = {
                "copy",
                source.url(),
                target.url(),
                "--table=events",
                mode,
                "--follow",
                "--read=repeatInterval=20ms",
                "--read=batchSize=10"
            };
            try (Writers writers = new Writers(source, 4)) {
                Random random = new Random(1);
                for (int kill = 0; kill < 6; kill++) {
                    long before = target.count("events");
                    try (Cli cli = Cli.start(folder, copy)) {
                        cli.runUntil("it copied a row", () -> target.count("events") > before);
                        Thread.sleep(random.nextInt(100));
                        cli.kill();
                    }
                }
            }
            if (tracked) {
                source.execute(
                        "DELETE FROM events WHERE id % 3 = 0", "UPDATE events SET payload = 'new' WHERE id % 3 = 1");
            }
            List<String> expected = source.query(ROWS);
            try (Cli cli = Cli.start(folder, copy)) {
                cli.runUntil(
                        "it caught up",
                        () -> tracked
                                ? target.query(ROWS).equals(expected)
                                : target.count("events") >= expected.size());
            }
            assertThat(target.query(ROWS)).isEqualTo(expected);
        }
    }

    @Test
    void createMapsTheTypesBothWays() throws Exception {
        try (TestDatabase first = Engine.SQLSERVER.create();
                TestDatabase between = Engine.POSTGRESQL.create();
                TestDatabase last = Engine.SQLSERVER.create()) {
            first.execute(
                    """
                    CREATE TABLE t (id int PRIMARY KEY, a bigint, b smallint, c tinyint, d bit, e decimal(20, 5), f numeric(5, 0), g money,
                      h smallmoney, i float, j real, k char(2), l varchar(9), m text, n nchar(2), o nvarchar(9), p ntext, q xml, r binary(2),
                      s varbinary(9), u image, v uniqueidentifier, w date, x time(6), y datetime2(6), z datetime, aa smalldatetime, ab datetimeoffset(6))""",
                    "INSERT INTO t (id) VALUES (1)",
                    """
                    INSERT INTO t VALUES (2, 9223372036854775807, -32768, 255, 1, 1.00001, 99999, 922337203685477.5807, -0.0001, 0.1, 0.5, 'ab', N'é', 'x',
                      N'漢字', N'😀', N'漢', '<a>1</a>', 0x00FF, 0x, 0x01, '6F9619FF-8B86-D011-B42D-00C04FC964FF', '1582-10-10', '10:15:00.05',
                      '1991-04-14T02:30:00.000001', '2024-01-01T10:15:00.01', '2024-01-01T10:15:00', '2024-01-01T10:15:00.05+00:00')""");

            for (List<TestDatabase> ends : List.of(List.of(first, between), List.of(between, last))) {
                try (Cli cli =
                        Cli.start(folder, "copy", ends.get(0).url(), ends.get(1).url(), "--table=t", "--create")) {
                    assertThat(cli.exitStatus()).as(cli.output()).isZero();
                }
            }

            String all =
                    "SELECT id, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, u, v, w, CAST(x AS time(6)), CAST(CAST(y AS datetime2(6)) AS varchar(40)),"
                            + " CAST(z AS datetime2(3)), CAST(aa AS datetime2(0)), CAST(ab AS datetimeoffset(6)) FROM t ORDER BY id";
            assertThat(last.query(all)).hasSize(2).isEqualTo(first.query(all));
        }
    }
}
