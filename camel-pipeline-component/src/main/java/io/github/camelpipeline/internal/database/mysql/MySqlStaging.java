package io.github.camelpipeline.internal.database.mysql;

import io.github.camelpipeline.internal.database.BulkLoader;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.Staging;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.Rows;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** Stages through LOAD DATA. Temporary tables neither commit nor roll back here. */
final class MySqlStaging extends Staging {
    private static final int ROW_IS_REFERENCED = 1451;

    private final Dialect dialect;

    MySqlStaging(Dialect dialect) {
        this.dialect = dialect;
    }

    @Override
    protected String open(Connection connection, String name, String select, List<TableColumn> columns)
            throws SQLException {
        close(connection, name);
        // InnoDB, since a load that was not clean must roll back.
        Statements.execute(connection, "CREATE TEMPORARY TABLE " + name + " ENGINE = InnoDB " + select);
        return name;
    }

    @Override
    protected void close(Connection connection, String stage) throws SQLException {
        Statements.execute(connection, "DROP TEMPORARY TABLE IF EXISTS " + stage);
    }

    @Override
    protected BulkLoader loader(Table stage) {
        return new MySqlLoader(dialect, stage, true) {
            /** With useServerPrepStmts the driver keeps the statement, whose batches fail once the stage is made again. */
            @Override
            protected String sql(List<TableColumn> columns) {
                return "/*client prepare*/" + super.sql(columns);
            }
        };
    }

    @Override
    public String update(String table, String stage, List<String> columns, String match) {
        return "UPDATE " + join(table, stage, match) + " SET " + assignments("t.", columns);
    }

    @Override
    public String delete(String table, String stage, List<String> key, String match) {
        return "DELETE t FROM " + join(table, stage, match);
    }

    @Override
    public String join(String table, String stage, String match) {
        return stage + " s STRAIGHT_JOIN " + table + " t ON " + match;
    }

    @Override
    public String latest() {
        return " FOR UPDATE";
    }

    /** InnoDB refuses to change a byte of a key that has children, although they match the new spelling as well. */
    @Override
    @SuppressWarnings("try")
    public void respell(Connection connection, Update update) throws SQLException {
        try {
            update.run();
        } catch (SQLException e) {
            if (dialect.errors().root(e).getErrorCode() != ROW_IS_REFERENCED) {
                throw e;
            }
            Statements.execute(connection, "SET SESSION foreign_key_checks = 0");
            try (Session unchecked = () -> Statements.execute(connection, "SET SESSION foreign_key_checks = 1")) {
                update.run();
            }
        }
    }

    @Override
    public Session session(Connection connection, boolean indexed, List<TableColumn> columns, Rows rows)
            throws SQLException {
        LoadSession session = new LoadSession(connection, columns, rows);
        return new Session() {
            @Override
            public List<Rows> split(Rows all) throws SQLException {
                return session.packets().split(all);
            }

            @Override
            public void close() throws SQLException {
                session.close();
            }
        };
    }
}
