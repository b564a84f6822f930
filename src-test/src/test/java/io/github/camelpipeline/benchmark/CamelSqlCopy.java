package io.github.camelpipeline.benchmark;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Date;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.impl.DefaultCamelContext;
import org.springframework.jdbc.core.SqlParameterValue;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** camel-sql reading keyset pages and writing each with {@code batch=true} in one transaction. It keeps no checkpoint. */
final class CamelSqlCopy {
    static final String NAME = "camel-sql";

    private static final SqlParameterValue NULL_TEXT = new SqlParameterValue(Types.VARCHAR, null);

    private CamelSqlCopy() {}

    /** The usual way: the rows go from one endpoint to the other as they are. */
    static Contestant named(Copy copy, Tuning tuning) {
        String parameters = Copy.ORDER_COLUMNS.replaceAll("\\w+", ":#$0");
        return new Contestant(
                NAME, variant("named parameters", tuning), copy, () -> run(copy, tuning, parameters, page -> page));
    }

    /** With Java code in between, which spares the lookup of names and gives the driver a type for every value. */
    static Contestant positional(Copy copy, Tuning tuning) {
        String parameters = Copy.ORDER_COLUMNS.replaceAll("\\w+", "#");
        return new Contestant(
                NAME,
                variant("typed positional parameters", tuning),
                copy,
                () -> run(copy, tuning, parameters, page -> page.stream()
                        .map(CamelSqlCopy::typed)
                        .toList()));
    }

    private static String variant(String parameters, Tuning tuning) {
        return tuning.name().isEmpty() ? parameters : parameters + ", " + tuning.name();
    }

    private static void run(Copy copy, Tuning tuning, String parameters, UnaryOperator<List<?>> prepare)
            throws Exception {
        try (HikariDataSource source = tuning.source(copy);
                HikariDataSource target = tuning.target(copy);
                CamelContext context = new DefaultCamelContext()) {
            context.getRegistry().bind("source", source);
            context.getRegistry().bind("target", target);
            context.start();
            Endpoint select =
                    context.getEndpoint("sql:SELECT %s FROM %s WHERE id > # ORDER BY id LIMIT %d?dataSource=#source"
                            .formatted(Copy.ORDER_COLUMNS, copy.table(), Settings.BATCH));
            Endpoint insert = context.getEndpoint("sql:INSERT INTO %s (%s) VALUES (%s)%s?dataSource=#target&batch=true"
                    .formatted(copy.table(), Copy.ORDER_COLUMNS, parameters, copy.conflictClause()));
            TransactionTemplate transaction = new TransactionTemplate(new DataSourceTransactionManager(target));
            try (ProducerTemplate template = context.createProducerTemplate()) {
                Object last = 0L;
                while (template.requestBody(select, last) instanceof List<?> page && !page.isEmpty()) {
                    transaction.executeWithoutResult(status -> template.sendBody(insert, prepare.apply(page)));
                    last = ((Map<?, ?>) page.get(page.size() - 1)).get("id");
                }
            }
        }
    }

    private static List<Object> typed(Object row) {
        List<Object> values = new ArrayList<>();
        for (Object value : ((Map<?, ?>) row).values()) {
            if (value instanceof Timestamp timestamp) {
                values.add(timestamp.toLocalDateTime());
            } else if (value instanceof Date date) {
                values.add(date.toLocalDate());
            } else {
                values.add(value == null ? NULL_TEXT : value);
            }
        }
        return values;
    }
}
