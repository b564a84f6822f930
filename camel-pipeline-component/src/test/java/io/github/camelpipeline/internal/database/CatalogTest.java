package io.github.camelpipeline.internal.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.TestDatabase;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CatalogTest {
    @ParameterizedTest
    @EnumSource
    void describesATableWhateverTheCaseOfItsName(Engine engine) throws Exception {
        try (TestDatabase test = engine.create()) {
            test.execute(
                    "CREATE TABLE line_item (id BIGINT NOT NULL PRIMARY KEY, code VARCHAR(9) UNIQUE)",
                    "CREATE TABLE linexitem (other INT)");
            Database database = new Database(test.dataSource());
            Catalog catalog = database.dialect().catalog();

            Table table = database.call(connection -> catalog.require(connection, "Line_Item"));

            assertThat(table.columnNames()).isEqualToIgnoringCase("id, code");
            assertThat(table.primaryKey())
                    .containsExactly(table.require("ID", "test").name());
            assertThat(table.uniqueKeys()).hasSize(2);
        }
    }
}
