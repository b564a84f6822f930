package io.github.camelpipeline.internal.read;

import io.github.camelpipeline.internal.database.TableColumn;
import java.util.List;
import java.util.stream.Stream;

/** A condition with its parameters, each of which is a value of some column. */
record Condition(String sql, List<TableColumn> columns, List<Object> values) {
    static final Condition NONE = of("");

    static Condition of(String sql) {
        return new Condition(sql, List.of(), List.of());
    }

    Condition and(Condition other) {
        return sql.isEmpty() ? other : other.sql.isEmpty() ? this : join("", " AND ", other, "");
    }

    Condition or(Condition other) {
        return join("(", " OR ", other, ")");
    }

    private Condition join(String open, String operator, Condition other, String close) {
        return new Condition(
                open + sql + operator + other.sql + close,
                Stream.concat(columns.stream(), other.columns.stream()).toList(),
                Stream.concat(values.stream(), other.values.stream()).toList());
    }
}
