package io.github.camelpipeline.internal.database.h2;

import io.github.camelpipeline.internal.database.BatchLoader;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.Errors;
import io.github.camelpipeline.internal.database.Identities;
import io.github.camelpipeline.internal.database.LateCommits;
import io.github.camelpipeline.internal.database.Scans;
import io.github.camelpipeline.internal.database.Staging;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Definitions;
import io.github.camelpipeline.internal.database.schema.Table;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;

/** H2, embedded or as a server. */
public final class H2Dialect implements Dialect {
    private final Catalog catalog = new H2Catalog();
    private final Values values;
    private final boolean postgresMode;

    public H2Dialect(Connection connection) throws SQLException {
        this.values = new H2Values(Statements.query(connection, "SELECT '' IS NULL", row -> row.getBoolean(1))
                .get(0));
        this.postgresMode = Statements.query(
                        connection,
                        "SELECT SETTING_VALUE FROM INFORMATION_SCHEMA.SETTINGS WHERE SETTING_NAME = 'MODE'",
                        row -> row.getString(1))
                .contains("PostgreSQL");
    }

    @Override
    public String name() {
        return "H2";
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
        return new H2Definitions(catalog, postgresMode);
    }

    @Override
    public Scans scans() {
        return new H2Scans();
    }

    @Override
    public Optional<Staging> staging() {
        return Optional.of(new H2Staging(this));
    }

    @Override
    public Errors errors() {
        return new H2Errors();
    }

    @Override
    public LateCommits lateCommits() {
        return new H2LateCommits(catalog, values);
    }

    @Override
    public BatchLoader batchLoader(Table table) {
        return new BatchLoader(this, table) {
            @Override
            protected String identityOverride() {
                return "OVERRIDING SYSTEM VALUE";
            }
        };
    }

    @Override
    public Identities identities() {
        return new H2Identities(catalog);
    }

    @Override
    public int mostParameters() {
        return 30_000;
    }
}
