package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.database.schema.TableName;
import io.github.camelpipeline.rows.ValueType;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Reads the system catalogs, since JDBC metadata hides what domains are and counts INCLUDE columns into keys. */
final class PostgresCatalog extends Catalog {
    private static final String COLUMNS =
            """
            WITH RECURSIVE c AS (
                SELECT attrelid, attnum, attname, attidentity, attgenerated, atttypid AS type, atttypmod AS modifier,
                       attnotnull AS required, atthasdef AS filled
                FROM pg_attribute WHERE attrelid = ?::regclass AND attnum > 0 AND NOT attisdropped
              UNION ALL
                SELECT attrelid, attnum, attname, attidentity, attgenerated, typbasetype, typtypmod,
                       required OR typnotnull, filled OR typdefault IS NOT NULL
                FROM c JOIN pg_type t ON t.oid = c.type WHERE typtype = 'd')
            SELECT attname, modifier, required, filled,
                   -- Under quote_all_identifiers the server quotes its own types, which we know by their bare names.
                   CASE WHEN typnamespace = 'pg_catalog'::regnamespace AND typname NOT IN ('char', '_char', 'bit', '_bit')
                        THEN replace(format_type(c.type, modifier), '"', '')
                        ELSE format_type(c.type, modifier) END AS declared,
                   CASE WHEN typcategory = 'A' THEN 'array'
                        WHEN typnamespace = 'pg_catalog'::regnamespace OR typname = 'citext' THEN typname::text
                        ELSE '' END AS kind,
                   attgenerated <> '' AS computed,
                   attidentity <> '' OR pg_get_expr(adbin, adrelid) LIKE 'nextval(%::regclass)' AS counted
            FROM c JOIN pg_type t ON t.oid = c.type AND typtype <> 'd'
            LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
            ORDER BY attnum""";
    static final String SHAPE =
            """
            SELECT concat_ws(' ', attrelid, attname, atttypid, atttypmod, attnotnull, atthasdef, attidentity, attgenerated)
            FROM pg_attribute WHERE attrelid = to_regclass(?) AND attnum > 0 AND NOT attisdropped ORDER BY attnum""";

    private static final String KEYS =
            """
            SELECT indisprimary, ARRAY(
                SELECT attname::text FROM unnest(indkey::int2[]) WITH ORDINALITY k (number, place)
                JOIN pg_attribute ON attrelid = indrelid AND attnum = number
                WHERE place <= indnkeyatts ORDER BY place)
            FROM pg_index
            WHERE indrelid = ?::regclass AND indisunique AND indisvalid AND indpred IS NULL AND indexprs IS NULL
            ORDER BY indisprimary DESC, indexrelid""";
    private static final String ESTIMATE =
            """
            WITH RECURSIVE tree (id) AS (
                SELECT ?::regclass::oid UNION SELECT inhrelid FROM pg_inherits JOIN tree ON inhparent = id)
            SELECT coalesce(sum(reltuples::float8), -1)::bigint FROM tree JOIN pg_class ON oid = id
            WHERE relkind IN ('r', 'm', 'f') AND reltuples >= 0""";

    private static final String INSUFFICIENT_PRIVILEGE = "42501";

    private record Key(boolean primary, List<String> columns) {}

    private record Shape(ValueType type, int jdbcType, int size, int scale) {
        Shape(ValueType type, int jdbcType) {
            this(type, jdbcType, 0, -1);
        }
    }

    PostgresCatalog() {
        super("\"");
    }

    @Override
    public List<String> searchPath(Connection connection) throws SQLException {
        return Statements.texts(connection, "SELECT unnest(current_schemas(false))");
    }

    @Override
    public List<Listed> list(Connection connection, String owner) throws SQLException {
        return Statements.query(
                connection,
                """
                SELECT current_database(), relname, relkind IN ('v', 'm')
                FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
                WHERE nspname = ? AND relkind IN ('r', 'p', 'f', 'v', 'm') ORDER BY relname""",
                row -> new Listed(new TableName(row.getString(1), owner, row.getString(2)), row.getBoolean(3)),
                owner);
    }

    @Override
    public String shape(Connection connection, Table table) throws SQLException {
        return Statements.texts(connection, SHAPE, table.sql()).toString();
    }

    @Override
    public Optional<String> identity(Connection connection, Table table) throws SQLException {
        // Views are made again with each migration, and keep their rows.
        String sql = "SELECT oid FROM pg_class WHERE oid = to_regclass(?) AND relkind IN ('r', 'p')";
        return Statements.texts(connection, sql, table.sql()).stream().findFirst();
    }

    /** With row_security off, the server refuses a query that a policy would affect, through whatever views. */
    @Override
    public boolean mayHideRows(Connection connection, Table table) throws SQLException {
        if (Statements.texts(connection, "SELECT 1 FROM pg_class WHERE relrowsecurity LIMIT 1")
                .isEmpty()) {
            return false;
        }
        connection.setAutoCommit(false);
        try {
            Statements.execute(connection, "SET LOCAL row_security = off");
            Statements.execute(connection, "SELECT 1 FROM " + table.sql() + " WHERE false");
            return false;
        } catch (SQLException e) {
            if (!INSUFFICIENT_PRIVILEGE.equals(e.getSQLState())) {
                throw e;
            }
            return true;
        } finally {
            connection.rollback();
            connection.setAutoCommit(true);
        }
    }

    @Override
    public List<TableName> heirs(Connection connection, Table table) throws SQLException {
        return Statements.query(
                connection,
                """
                WITH RECURSIVE heirs (id) AS (
                    SELECT inhrelid FROM pg_inherits WHERE inhparent = to_regclass(?)
                  UNION SELECT inhrelid FROM pg_inherits JOIN heirs ON inhparent = id)
                SELECT current_database(), nspname, relname FROM heirs JOIN pg_class c ON c.oid = id
                JOIN pg_namespace n ON n.oid = relnamespace WHERE NOT relispartition ORDER BY 2, 3""",
                row -> new TableName(row.getString(1), row.getString(2), row.getString(3)),
                table.sql());
    }

    @Override
    public Optional<String> withoutRowsOf(Connection connection, List<TableName> heirs) throws SQLException {
        List<String> tables = new ArrayList<>();
        for (TableName heir : heirs) {
            tables.addAll(Statements.texts(connection, "SELECT quote_literal(?) || '::regclass'", quote(heir)));
        }
        return tables.isEmpty() ? Optional.empty() : Optional.of("tableoid NOT IN (" + String.join(", ", tables) + ")");
    }

    @Override
    public List<String> repeatedTables(Connection connection, String owner) throws SQLException {
        return Statements.texts(
                connection,
                """
                SELECT part.relname FROM pg_class part JOIN pg_namespace n ON n.oid = part.relnamespace
                WHERE nspname = ? AND part.relispartition AND EXISTS (
                    SELECT 1 FROM pg_partition_ancestors(part.oid) JOIN pg_class whole ON whole.oid = relid
                    WHERE whole.oid <> part.oid AND whole.relnamespace = n.oid)""",
                owner);
    }

    @Override
    public OptionalLong estimateRows(Connection connection, Table table) throws SQLException {
        long rows = Statements.query(connection, ESTIMATE, row -> row.getLong(1), table.sql())
                .get(0);
        return rows < 0 ? OptionalLong.empty() : OptionalLong.of(rows);
    }

    @Override
    protected Table describe(Connection connection, Listed table) throws SQLException {
        String sql = quote(table.name());
        List<Key> keys = Statements.query(
                connection,
                KEYS,
                row -> new Key(
                        row.getBoolean(1), List.of((String[]) row.getArray(2).getArray())),
                sql);
        return new Table(
                table.name(),
                sql,
                table.view(),
                Statements.query(connection, COLUMNS, PostgresCatalog::attribute, sql),
                keys.stream().filter(Key::primary).map(Key::columns).findFirst().orElse(List.of()),
                keys.stream().map(Key::columns).distinct().toList());
    }

    /** For columns known through JDBC metadata alone, which blurs these types. */
    @Override
    protected ValueType valueType(int jdbcType, String typeName) {
        return typeName.endsWith("serial")
                ? super.valueType(jdbcType, typeName)
                : shape(typeName, -1).type();
    }

    private static TableColumn attribute(ResultSet row) throws SQLException {
        Shape shape = shape(row.getString("kind"), row.getInt("modifier"));
        TableColumn.Fill fill = row.getBoolean("filled") ? TableColumn.Fill.DEFAULT : TableColumn.Fill.NOTHING;
        if (row.getBoolean("computed")) {
            fill = TableColumn.Fill.COMPUTED;
        } else if (row.getBoolean("counted") && shape.type().isWholeNumber()) {
            fill = TableColumn.Fill.IDENTITY;
        }
        return new TableColumn(
                row.getString("attname"),
                shape.type(),
                shape.jdbcType(),
                row.getString("declared"),
                shape.size(),
                shape.scale(),
                !row.getBoolean("required"),
                fill);
    }

    private static Shape shape(String kind, int modifier) {
        int length = Math.max(modifier - 4, 0);
        int fraction = modifier < 0 ? 6 : modifier;
        return switch (kind) {
            case "bool" -> new Shape(ValueType.BOOLEAN, Types.BOOLEAN);
            case "int2" -> new Shape(ValueType.INTEGER, Types.SMALLINT, 5, 0);
            case "int4" -> new Shape(ValueType.INTEGER, Types.INTEGER, 10, 0);
            case "int8" -> new Shape(ValueType.LONG, Types.BIGINT, 19, 0);
            case "numeric" -> modifier < 0 ? new Shape(ValueType.DECIMAL, Types.NUMERIC) : numeric(length);
            case "float4" -> new Shape(ValueType.FLOAT, Types.REAL);
            case "float8" -> new Shape(ValueType.DOUBLE, Types.DOUBLE);
            case "bpchar" -> new Shape(ValueType.TEXT, Types.CHAR, length, -1);
            case "varchar", "text", "citext" -> new Shape(ValueType.TEXT, Types.VARCHAR, length, -1);
            case "bytea" -> new Shape(ValueType.BINARY, Types.VARBINARY);
            case "date" -> new Shape(ValueType.DATE, Types.DATE);
            case "time" -> new Shape(ValueType.TIME, Types.TIME, 0, fraction);
            case "timetz" -> new Shape(ValueType.OFFSET_TIME, Types.TIME_WITH_TIMEZONE, 0, fraction);
            case "timestamp" -> new Shape(ValueType.DATE_TIME, Types.TIMESTAMP, 0, fraction);
            case "timestamptz" -> new Shape(ValueType.OFFSET_DATE_TIME, Types.TIMESTAMP_WITH_TIMEZONE, 0, fraction);
            case "uuid" -> new Shape(ValueType.UUID, Types.OTHER);
            case "json", "jsonb" -> new Shape(ValueType.JSON, Types.OTHER);
            case "array" -> new Shape(ValueType.OTHER, Types.ARRAY);
            default -> new Shape(ValueType.OTHER, Types.OTHER);
        };
    }

    /** The scale may be negative or exceed the precision; then this is the smallest usual shape that covers it. */
    private static Shape numeric(int packed) {
        int precision = packed >> 16;
        int scale = ((packed & 0x7ff) ^ 1024) - 1024;
        return scale < 0
                ? new Shape(ValueType.DECIMAL, Types.NUMERIC, precision - scale, 0)
                : new Shape(ValueType.DECIMAL, Types.NUMERIC, Math.max(precision, scale), scale);
    }
}
