package io.github.camelpipeline.internal.database.postgresql;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.internal.database.schema.Table;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SequencesTest extends PostgresFixture {
    @ParameterizedTest
    @CsvSource({
        "serial, 1, 2",
        "serial, 50, 51",
        "bigserial, 5000000000, 5000000001",
        "int GENERATED ALWAYS AS IDENTITY (START 100), 50, 100",
        "int GENERATED ALWAYS AS IDENTITY (INCREMENT 2), 9000, 9001",
        "int GENERATED ALWAYS AS IDENTITY (CACHE 20), 50, 51"
    })
    void advancesAndNeverLowers(String type, long highest, String next) throws SQLException {
        test.execute("CREATE TABLE t (id " + type + ")");
        advance(highest);
        advance(1);
        assertThat(test.query("INSERT INTO t DEFAULT VALUES RETURNING id")).containsExactly(next);
    }

    @ParameterizedTest
    @CsvSource({
        "ALTER SEQUENCE first RENAME TO renamed, 5001",
        "ALTER SEQUENCE first INCREMENT 100, 5010",
        "ALTER TABLE t ALTER id SET DEFAULT nextval('second'), 5001",
        "DROP SEQUENCE first CASCADE; ALTER TABLE t ALTER id SET DEFAULT nextval('second'), 5001"
    })
    void followsAChangeOfTheSequence(String change, String next) throws SQLException {
        test.execute(
                "CREATE SEQUENCE first", "CREATE SEQUENCE second", "CREATE TABLE t (id int DEFAULT nextval('first'))");
        advance(10);
        test.execute(change);
        advance(5000);
        assertThat(test.query("INSERT INTO t DEFAULT VALUES RETURNING id")).containsExactly(next);
    }

    @Test
    void keepsTheTransactionWithoutThePrivilege() throws SQLException {
        test.execute("CREATE TABLE t (id serial)", "GRANT INSERT ON t TO PUBLIC");
        dropPrivileges();
        connection.setAutoCommit(false);
        run(connection, "INSERT INTO t VALUES (9)");
        advance(9);
        connection.commit();
        assertThat(test.count("t")).isOne();
    }

    private void advance(long highest) throws SQLException {
        Table table = table("t");
        dialect.identities().advance(connection, table, table.columns().get(0), highest);
    }
}
