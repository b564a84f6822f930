package io.github.camelpipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.contract.DatabaseTestSupport;
import io.github.camelpipeline.internal.value.Secrets;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.PgBouncer;
import io.github.camelpipeline.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** URLs as users write them, and what stands between us and the server. */
class ConnectingTest extends DatabaseTestSupport {
    ConnectingTest() {
        super(Engine.POSTGRESQL);
    }

    /** A role that must give its password, although the server trusts all others. */
    private String roleWith(String password) throws IOException {
        String role = "login" + Long.toHexString(System.nanoTime());
        target.execute("CREATE USER " + role + " SUPERUSER PASSWORD '" + password + "'");
        Path rules = Path.of(target.query("SHOW hba_file").get(0));
        Files.writeString(rules, "host all " + role + " 127.0.0.1/32 md5\n" + Files.readString(rules));
        target.query("SELECT pg_reload_conf()");
        await().until(() -> {
            try {
                DriverManager.getConnection(target.url().replace("user=postgres", "password=wrong&user=" + role))
                        .close();
                return false;
            } catch (SQLException refused) {
                return true;
            }
        });
        return role;
    }

    private String currentUser(String url) throws SQLException {
        try (Connection connection = context.getComponent("pipeline", PipelineComponent.class)
                        .pool(url, null, null)
                        .getConnection();
                ResultSet result = connection.createStatement().executeQuery("SELECT current_user")) {
            result.next();
            return result.getString(1);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "left&right|left&right",
                "Ab3+x/Yz=|Ab3+x/Yz=",
                "50%off|50%off",
                "a%26b|a%26b",
                "a&b=c|a&b=c",
                "left&right|left%26right",
                "a b|a+b",
                "Ab3+x/Yz=|Ab3%2Bx%2FYz%3D"
            })
    void aPasswordLogsInAsItIsOrEncoded(String password, String written) throws Exception {
        String role = roleWith(password);

        assertThat(currentUser(target.url().replace("user=postgres", "password=" + written + "&user=" + role)))
                .isEqualTo(role);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"p@ss/w&rd|p%40ss%2Fw%26rd", "p@ss/w?rd|p@ss/w?rd", "a+b|a+b"})
    void theUrlsOfOtherToolsAreTaken(String password, String written) throws Exception {
        String role = roleWith(password);
        String login = "://" + role + ":" + written + "@";
        assertThat(currentUser(target.url()
                        .replaceFirst("\\?.*", "?sslmode=disable")
                        .replace("jdbc:postgresql://", "postgres" + login)))
                .isEqualTo(role);

        try (TestDatabase maria = Engine.MARIADB.create()) {
            maria.execute(
                    "CREATE USER " + role + "@localhost IDENTIFIED BY '" + password + "'",
                    "GRANT SELECT ON * TO " + role + "@localhost");
            for (String scheme : List.of("mysql", "mariadb")) {
                assertThat(currentUser(
                                maria.url().replaceFirst("\\?.*", "").replace("jdbc:mariadb://", scheme + login)))
                        .startsWith(role);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "jdbc:postgresql://h/d?password=left&right&user=u", "jdbc:mariadb://h/d?user=u&password=left&right=1",
                "postgresql://u:left?right@h/d", "jdbc:h2:mem:d;PASSWORD=left\\;right"
            })
    void noPartOfAPasswordIsShown(String url) {
        assertThat(Secrets.mask(url)).doesNotContain("left", "right");
    }

    @ParameterizedTest
    @ValueSource(strings = {"jdbc:sqlite:", "jdbc:h2:"})
    void aMistypedPathCreatesNoDatabase(String scheme) {
        createT();
        String url = "url=" + scheme + folder.resolve("shpo");

        assertThat(failureOf(() -> runOnce(r -> {
                    r.errorHandler(r.deadLetterChannel("pipeline-dead-letter:t?" + url));
                    r.from(fromT("")).routeId("copy").to("pipeline:t?" + url);
                })))
                .contains("there is no database file");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aMisspeltTableGetsTheNearestName() {
        target.execute("CREATE TABLE orders (id BIGINT)");

        assertThat(failureOf(() -> send("pipeline:ordres?dataSource=#target", row("id", 1))))
                .contains("did you mean orders?");
        assertThat(failureOf(() -> send("pipeline:invoices?dataSource=#target", row("id", 1))))
                .doesNotContain("did you mean");
    }

    @Test
    void aCopyRunsTwiceThroughPgBouncer() throws Exception {
        createT();
        for (int run = 0; run < 2; run++) {
            insertRange(run * 20 + 1, run * 20 + 20);
            // Another setting makes another pool, as a second process has.
            String from = "RAW(" + PgBouncer.before(source.url()) + "&ApplicationName=" + run + ")";
            String to = "RAW(" + PgBouncer.before(target.url()) + "&ApplicationName=" + run + ")";

            runOnce(r -> r.from("pipeline:t?incrementalColumn=id&batchSize=2&url=" + from + "&checkpointUrl=" + to)
                    .routeId("copy")
                    .to("pipeline:t?url=" + to));
        }

        assertThat(targetIds()).isEqualTo(range(1, 40));
    }
}
