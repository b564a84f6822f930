package io.github.camelpipeline.internal.read.query;

import io.github.camelpipeline.internal.database.ColumnMapping;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** A condition with its parameters, each of which is a value of some column. */
public record Condition(String sql, List<TableColumn> columns, List<Object> values) {
    public static final Condition NONE = of("");

    public static Condition of(String sql) {
        return new Condition(sql, List.of(), List.of());
    }

    public static Condition of(TableColumn column, ColumnMapping.Comparison comparison) {
        return new Condition(
                comparison.sql(), Collections.nCopies(comparison.values().size(), column), comparison.values());
    }

    public Condition and(Condition other) {
        return sql.isEmpty() ? other : other.sql.isEmpty() ? this : join("", " AND ", other, "");
    }

    public Condition or(Condition other) {
        return join("(", " OR ", other, ")");
    }

    public Condition not() {
        return new Condition("NOT (" + sql + ")", columns, values);
    }

    private Condition join(String open, String operator, Condition other, String close) {
        return new Condition(
                open + sql + operator + other.sql + close,
                Stream.concat(columns.stream(), other.columns.stream()).toList(),
                Stream.concat(values.stream(), other.values.stream()).toList());
    }
}
