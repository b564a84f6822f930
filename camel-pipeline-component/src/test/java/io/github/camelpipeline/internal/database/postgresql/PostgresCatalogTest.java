package io.github.camelpipeline.internal.database.postgresql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.ValueType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import org.junit.jupiter.api.Test;

class PostgresCatalogTest extends PostgresFixture {
    @Test
    void describesTablesOnTheSearchPath() throws SQLException {
        test.execute(
                "CREATE SCHEMA s",
                "CREATE DOMAIN code AS varchar(5) NOT NULL DEFAULT 'x'",
                "CREATE TABLE s.\"T\" (id serial, c code, n numeric, g int GENERATED ALWAYS AS (id * 2) STORED,"
                        + " PRIMARY KEY (c, id) INCLUDE (n)) PARTITION BY HASH (id)",
                "CREATE TABLE p PARTITION OF s.\"T\" FOR VALUES WITH (MODULUS 1, REMAINDER 0)",
                "INSERT INTO s.\"T\" (n) VALUES (1), (2)",
                "ANALYZE s.\"T\"",
                "CREATE MATERIALIZED VIEW m AS TABLE p");
        run(connection, "SET search_path = public, s");
        Table table = table("t");
        assertThat(table.columns())
                .extracting(c -> c.type() + " " + c.size() + " " + c.scale() + " " + c.nullable() + " " + c.fill())
                .containsExactly(
                        "INTEGER 10 0 false IDENTITY",
                        "TEXT 5 -1 false DEFAULT",
                        "DECIMAL 0 -1 true NOTHING",
                        "INTEGER 10 0 true COMPUTED");
        assertThat(table.uniqueKeys()).containsExactly(List.of("c", "id"));
        assertThat(dialect.catalog().estimateRows(connection, table)).hasValue(2);
        assertThat(table("m").view()).isTrue();
    }

    @Test
    void createsTablesThatAreNoNarrower() throws SQLException {
        test.execute("CREATE TABLE t (a numeric, b char(3), c timestamptz(2), d numeric(9, 2), e jsonb)");
        Table model = table("t");
        test.execute(
                dialect.definitions().createTable(connection, "same", model, true),
                dialect.definitions().createTable(connection, "other", model, false));
        assertThat(table("same").columns()).isEqualTo(model.columns());
        assertThat(table("other").columns())
                .extracting(TableColumn::typeName)
                .containsExactly(
                        "numeric", "character varying(3)", "timestamp(2) with time zone", "numeric(9,2)", "json");
        TableColumn fine =
                new TableColumn("nanos", ValueType.TIME, Types.TIME, "TIME", 0, 9, true, TableColumn.Fill.NOTHING);
        Table finer = new Table(model.name(), "t", false, List.of(fine), List.of(), List.of());
        assertThatThrownBy(() -> dialect.definitions().createTable(connection, "x", finer, false))
                .hasMessageContaining("nanos");
    }

    @Test
    void pagesInTheOrderOfTheKeysOwnType() throws SQLException {
        test.execute(
                "CREATE TYPE size AS ENUM ('small', 'medium', 'large')",
                "CREATE TABLE t (v size PRIMARY KEY)",
                "INSERT INTO t VALUES ('small'), ('medium'), ('large')");
        TableColumn key = table("t").columns().get(0);
        String select = "SELECT " + dialect.values().select(key, "v") + " FROM t WHERE v > ? ORDER BY v";
        try (PreparedStatement page =
                connection.prepareStatement(dialect.scans().limit(select, 1))) {
            dialect.values().bind(page, 1, key, "small");
            ResultSet result = page.executeQuery();
            assertThat(result.next()).isTrue();
            assertThat(dialect.values().getter(key).get(result, 1)).isEqualTo("medium");
        }
    }
}
