package io.github.camelpipeline.internal.database.sqlserver;

import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.database.schema.TableName;
import io.github.camelpipeline.rows.ValueType;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads the catalog views, which tell more than the driver's metadata does. */
final class SqlServerCatalog extends Catalog {
    private static final int UTF_8 = 65_001;

    private final Map<String, Charset> codePages = new ConcurrentHashMap<>();

    SqlServerCatalog() {
        super("");
    }

    /** Brackets hold whatever QUOTED_IDENTIFIER says. */
    @Override
    public String quote(String identifier) {
        return "[" + identifier.replace("]", "]]") + "]";
    }

    /** The code page of a column that this catalog has described. */
    Optional<Charset> codePage(Declared type) {
        return Optional.ofNullable(codePages.get(type.collate()));
    }

    @Override
    public List<String> searchPath(Connection connection) throws SQLException {
        return Stream.concat(Statements.textsInUnicode(connection, "SELECT SCHEMA_NAME()").stream(), Stream.of("dbo"))
                .distinct()
                .toList();
    }

    @Override
    protected List<String> owner(Connection connection, String name) throws SQLException {
        return Names.match(
                        name,
                        Statements.textsInUnicode(connection, "SELECT name FROM sys.schemas"),
                        Function.identity())
                .stream()
                .toList();
    }

    @Override
    public List<Listed> list(Connection connection, String owner) throws SQLException {
        return Statements.queryInUnicode(
                connection,
                "SELECT TABLE_NAME, TABLE_TYPE FROM INFORMATION_SCHEMA.TABLES WHERE TABLE_SCHEMA = ?",
                row -> new Listed(
                        new TableName(null, owner, row.getString(1)),
                        row.getString(2).equals("VIEW")),
                owner);
    }

    @Override
    public boolean hasTriggers(Connection connection, Table table) throws SQLException {
        return !Statements.textsInUnicode(
                        connection, "SELECT name FROM sys.triggers WHERE parent_id = OBJECT_ID(?)", table.sql())
                .isEmpty();
    }

    @Override
    public boolean refersToItself(Connection connection, Table table) throws SQLException {
        String sql = "SELECT name FROM sys.foreign_keys"
                + " WHERE parent_object_id = OBJECT_ID(?) AND referenced_object_id = parent_object_id";
        return !Statements.textsInUnicode(connection, sql, table.sql()).isEmpty();
    }

    @Override
    public OptionalLong estimateRows(Connection connection, Table table) throws SQLException {
        try {
            String sql = "SELECT SUM([rows]) FROM sys.partitions WHERE object_id = OBJECT_ID(?) AND index_id < 2";
            return Statements.queryInUnicode(connection, sql, row -> row.getLong(1), table.sql()).stream()
                    .mapToLong(Long::longValue)
                    .filter(rows -> rows > 0)
                    .findFirst();
        } catch (SQLException e) {
            // Only a progress display wants this.
            return OptionalLong.empty();
        }
    }

    @Override
    protected List<String> primaryKey(Connection connection, TableName table) throws SQLException {
        return keys(connection, table, "i.is_primary_key = 1").stream()
                .findFirst()
                .orElse(List.of());
    }

    @Override
    protected List<List<String>> uniqueIndexes(Connection connection, TableName table) throws SQLException {
        return keys(connection, table, "i.is_unique = 1 AND i.has_filter = 0 AND i.is_disabled = 0");
    }

    private List<List<String>> keys(Connection connection, TableName table, String condition) throws SQLException {
        Map<Integer, List<String>> keys = new LinkedHashMap<>();
        Statements.queryInUnicode(
                        connection,
                        "SELECT i.index_id, COL_NAME(k.object_id, k.column_id) FROM sys.indexes i JOIN sys.index_columns k"
                                + " ON k.object_id = i.object_id AND k.index_id = i.index_id"
                                + " WHERE i.object_id = OBJECT_ID(?) AND k.object_id = OBJECT_ID(?) AND k.key_ordinal > 0 AND "
                                + condition + " ORDER BY i.index_id, k.key_ordinal",
                        row -> Map.entry(row.getInt(1), row.getString(2)),
                        quote(table),
                        quote(table))
                .forEach(part -> keys.computeIfAbsent(part.getKey(), unused -> new ArrayList<>())
                        .add(part.getValue()));
        return keys.values().stream().map(List::copyOf).toList();
    }

    @Override
    protected List<TableColumn> columns(Connection connection, TableName table) throws SQLException {
        // An alias type has a system type beneath it; a CLR type, such as geography, has none.
        return List.copyOf(Statements.queryInUnicode(
                connection,
                "SELECT name, COALESCE(TYPE_NAME(system_type_id), TYPE_NAME(user_type_id)) AS base, max_length, [precision],"
                        + " scale, is_nullable, is_identity, is_computed, generated_always_type, default_object_id, collation_name,"
                        + " CAST(COLLATIONPROPERTY(collation_name, 'CodePage') AS int) AS code_page"
                        + " FROM sys.columns WHERE object_id = OBJECT_ID(?) ORDER BY column_id",
                this::describeColumn,
                quote(table)));
    }

    private TableColumn describeColumn(ResultSet row) throws SQLException {
        String base = row.getString("base").toLowerCase(Locale.ROOT);
        int length = Math.max(0, row.getInt("max_length"));
        int size =
                switch (base) {
                    case "char", "varchar", "binary", "varbinary" -> length;
                    case "nchar", "nvarchar" -> length / 2;
                    case "decimal", "numeric", "money", "smallmoney" -> row.getInt("precision");
                    default -> 0;
                };
        String collation = row.getString("collation_name");
        String collate = collation == null || !base.matches(".*(char|text)") ? "" : " COLLATE " + collation;
        int codePage = row.getInt("code_page");
        if (!collate.isEmpty() && codePage != 0) {
            codePages.put(collate, charset(codePage));
        }
        TableColumn.Fill fill = row.getBoolean("is_identity")
                ? TableColumn.Fill.IDENTITY
                : row.getBoolean("is_computed") || row.getInt("generated_always_type") != 0
                        ? TableColumn.Fill.COMPUTED
                        : row.getInt("default_object_id") != 0 ? TableColumn.Fill.DEFAULT : TableColumn.Fill.NOTHING;
        return column(
                row.getString("name"), base, size, row.getInt("scale"), collate, row.getBoolean("is_nullable"), fill);
    }

    private static Charset charset(int codePage) {
        return codePage == UTF_8
                ? StandardCharsets.UTF_8
                : Charset.forName((Charset.isSupported("ms" + codePage) ? "ms" : "cp") + codePage);
    }

    @Override
    protected TableColumn column(ResultSetMetaData result, int place) throws SQLException {
        String base = result.getColumnTypeName(place).toLowerCase(Locale.ROOT);
        int size = result.getPrecision(place);
        return column(
                result.getColumnLabel(place),
                base,
                base.matches(".*(char|binary|money)|decimal|numeric") && size <= Declared.MOST_BYTES ? size : 0,
                result.getScale(place),
                "",
                true,
                result.isAutoIncrement(place) ? TableColumn.Fill.IDENTITY : TableColumn.Fill.NOTHING);
    }

    private static TableColumn column(
            String name, String base, int size, int scale, String collate, boolean nullable, TableColumn.Fill fill) {
        if (base.equals("timestamp") || base.equals("rowversion")) {
            return new TableColumn(
                    name, ValueType.BINARY, Types.BINARY, "rowversion", 8, -1, nullable, TableColumn.Fill.COMPUTED);
        }
        String declared =
                switch (base) {
                    case "char", "varchar", "nchar", "nvarchar", "binary", "varbinary" ->
                        base + "(" + (size == 0 ? "max" : size) + ")";
                    case "decimal", "numeric" -> base + "(" + size + ", " + scale + ")";
                    case "time", "datetime2", "datetimeoffset" -> base + "(" + scale + ")";
                    default -> base;
                };
        int jdbcType = jdbcType(base);
        ValueType type = standardType(jdbcType, base.equals("uniqueidentifier") ? "uuid" : base);
        int digits =
                switch (type) {
                    case INTEGER, LONG -> 0;
                    case DECIMAL, TIME, DATE_TIME, OFFSET_DATE_TIME -> scale;
                    default -> -1;
                };
        return new TableColumn(name, type, jdbcType, declared + collate, size, digits, nullable, fill);
    }

    private static int jdbcType(String base) {
        return switch (base) {
            case "bit" -> Types.BIT;
            case "tinyint" -> Types.TINYINT;
            case "smallint" -> Types.SMALLINT;
            case "int" -> Types.INTEGER;
            case "bigint" -> Types.BIGINT;
            case "decimal", "numeric", "money", "smallmoney" -> Types.DECIMAL;
            case "real" -> Types.REAL;
            case "float" -> Types.DOUBLE;
            case "char", "varchar", "uniqueidentifier" -> Types.VARCHAR;
            case "nchar", "nvarchar" -> Types.NVARCHAR;
            case "text", "ntext", "xml", "json" -> Types.LONGNVARCHAR;
            // The server takes back the bytes that it gives out for its CLR types.
            case "binary", "varbinary", "image", "geography", "geometry", "hierarchyid" -> Types.VARBINARY;
            case "date" -> Types.DATE;
            case "time" -> Types.TIME;
            case "datetime", "datetime2", "smalldatetime" -> Types.TIMESTAMP;
            case "datetimeoffset" -> Types.TIMESTAMP_WITH_TIMEZONE;
            default -> Types.OTHER;
        };
    }
}
