package io.github.camelpipeline.internal.database.generic;

import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Definitions;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;

/** The dialect of a driver that we know nothing about. */
public record GenericDialect(String name, Catalog catalog, Values values) implements Dialect {
    public GenericDialect(DatabaseMetaData metadata) throws SQLException {
        this(
                metadata.getDatabaseProductName(),
                new GenericCatalog(metadata.getIdentifierQuoteString(), isAccess(metadata.getDatabaseProductName())),
                new GenericValues());
    }

    @Override
    public Definitions definitions() {
        return isAccess(name) ? new AccessDefinitions(catalog) : new Definitions(catalog);
    }

    private static boolean isAccess(String product) {
        return product.regionMatches(true, 0, "UCanAccess", 0, "UCanAccess".length());
    }
}
