package io.github.camelpipeline.routes.check;

import io.github.camelpipeline.JoiningDataSource;
import io.github.camelpipeline.routes.internal.flow.Address;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** Tells whether endpoints share a transaction, by their options and beans. It opens no connection. */
final class Databases {
    private final CamelContext context;

    Databases(CamelContext context) {
        this.context = context;
    }

    /** What tells one pool from another; empty if the endpoint names no database under this prefix. */
    List<Object> of(Address address, String prefix) {
        List<Object> identity = new ArrayList<>();
        for (String name : List.of("dataSource", "url", "username", "credentials")) {
            Object value = address.options().get(prefix + name);
            if (value != null && !"".equals(value)) {
                Object named = name.matches("url|username") ? value : bean(value);
                identity.add(name);
                identity.add(named instanceof JoiningDataSource joining ? joining.getTarget() : named);
            }
        }
        return identity;
    }

    /** The database that keeps a reader's position; empty if a file does. */
    List<Object> keeper(Address reader) {
        return of(reader, reader.isDeadLetters() ? "" : "checkpoint");
    }

    /** Whether an endpoint's work commits with the reader's position. */
    boolean joins(Address reader, Address endpoint) {
        if (endpoint.isSql()) {
            return sqlSource(endpoint) instanceof JoiningDataSource joining
                    && keeper(reader).equals(List.of("dataSource", joining.getTarget()));
        }
        return (endpoint.isTable() || (endpoint.isDeadLetters() && !endpoint.has("file")))
                && !keeper(reader).isEmpty()
                && keeper(reader).equals(of(endpoint, ""));
    }

    /** Whether an SQL step opens a second transaction on the data source that keeps the reader's position. */
    boolean bypassesBatch(Address reader, Address sql) {
        Object source = sqlSource(sql);
        return source != null && keeper(reader).equals(List.of("dataSource", source));
    }

    private @Nullable Object sqlSource(Address sql) {
        Object named =
                sql.scheme().endsWith("jdbc") ? sql.path() : sql.options().get("dataSource");
        return named == null ? context.getRegistry().findSingleByType(DataSource.class) : bean(named);
    }

    /** The bean, or its name if it is not at hand. */
    private Object bean(Object reference) {
        if (!(reference instanceof String text)) {
            return reference;
        }
        if (text.startsWith("#class:")) {
            // Each endpoint gets an instance of its own.
            return new Object();
        }
        String name = text.replaceFirst("^#(bean:)?", "");
        Object found = name.contains("{{") ? null : context.getRegistry().lookupByName(name);
        return found != null ? found : name;
    }
}
