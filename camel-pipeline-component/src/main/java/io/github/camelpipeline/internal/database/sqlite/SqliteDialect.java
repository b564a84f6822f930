package io.github.camelpipeline.internal.database.sqlite;

import io.github.camelpipeline.internal.database.BatchLoader;
import io.github.camelpipeline.internal.database.DeferredChecks;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.Errors;
import io.github.camelpipeline.internal.database.LateCommits;
import io.github.camelpipeline.internal.database.Scans;
import io.github.camelpipeline.internal.database.Staging;
import io.github.camelpipeline.internal.database.Transactions;
import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Definitions;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Optional;

/** SQLite, where a column's type is a hint and one transaction writes at a time. */
public final class SqliteDialect implements Dialect {
    private final SqliteCatalog catalog = new SqliteCatalog();
    private final Values values = new SqliteValues();

    @Override
    public String name() {
        return "SQLite";
    }

    @Override
    public Catalog catalog() {
        return catalog;
    }

    @Override
    public Values values() {
        return values;
    }

    @Override
    public Definitions definitions() {
        return new SqliteDefinitions(catalog);
    }

    @Override
    public Scans scans() {
        return new Scans() {
            @Override
            public String limit(String select, int rows) {
                return select + " LIMIT " + rows;
            }

            @Override
            public String remainder(String expression, int divisor) {
                return expression + " % " + divisor;
            }

            @Override
            public void prepareStream(PreparedStatement statement, int rows) {
                // The driver steps through any result row by row.
            }

            @Override
            public Optional<TableColumn> rowId(Connection connection, Table table) throws SQLException {
                return catalog.rowId(connection, table);
            }
        };
    }

    @Override
    public BatchLoader batchLoader(Table table) {
        return new ReturningLoader(this, table);
    }

    @Override
    public Optional<Staging> staging() {
        return Optional.of(new SqliteStaging(this));
    }

    @Override
    public Transactions transactions() {
        return new SqliteTransactions();
    }

    @Override
    public Errors errors() {
        return new SqliteErrors();
    }

    @Override
    public DeferredChecks deferredChecks(Connection connection, Table table) throws SQLException {
        return DeferredForeignKeys.of(connection, table);
    }

    @Override
    public LateCommits lateCommits() {
        return new SqliteLateCommits();
    }

    @Override
    public boolean hasSingleWriter() {
        return true;
    }

    @Override
    public int mostParameters() {
        return 30_000;
    }
}
