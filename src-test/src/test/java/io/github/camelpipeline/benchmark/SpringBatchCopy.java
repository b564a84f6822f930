package io.github.camelpipeline.benchmark;

import com.zaxxer.hikari.HikariDataSource;
import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import javax.sql.DataSource;
import org.springframework.batch.core.BatchStatus;
import org.springframework.batch.core.JobExecution;
import org.springframework.batch.core.JobParameters;
import org.springframework.batch.core.Step;
import org.springframework.batch.core.job.builder.JobBuilder;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.repository.support.ResourcelessJobRepository;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.item.ItemReader;
import org.springframework.batch.item.database.JdbcBatchItemWriter;
import org.springframework.batch.item.database.JdbcCursorItemReader;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;

/** A Spring Batch job with a cursor reader and a batch writer. Its job repository stores nothing, which is fastest. */
final class SpringBatchCopy {
    static final String NAME = "Spring Batch";

    /** Saves round trips, and still leaves room in a heap of 128 MB. */
    private static final int LARGE_CHUNK = 20_000;

    record Order(
            long id,
            int quantity,
            String customer,
            String product,
            BigDecimal amount,
            LocalDateTime placed,
            LocalDate due,
            boolean paid,
            Object token,
            String note) {}

    /** What a job needs to know, in a form that a command line can carry. */
    private record Job(String sourceUrl, String targetUrl, String table, String conflictClause, int chunk) {
        Job(Copy copy, Tuning tuning, int chunk) {
            this(tuning.sourceUrl(copy), tuning.targetUrl(copy), copy.table(), copy.conflictClause(), chunk);
        }
    }

    private SpringBatchCopy() {}

    public static void main(String[] arguments) throws Exception {
        skipParameterMetadata();
        Job job = new Job(arguments[0], arguments[1], arguments[2], arguments[3], Integer.parseInt(arguments[4]));
        run(job, source -> cursor(job, source));
    }

    /** Spares Spring's JDBC support, which camel-sql uses too, a metadata query for each NULL. */
    static void skipParameterMetadata() {
        System.setProperty("spring.jdbc.getParameterType.ignore", "true");
    }

    /** The job in a new JVM, with each of the driver settings and chunk sizes that may be its best. */
    static List<Contestant> inNewJvm(Copy copy) {
        List<Contestant> variants = new ArrayList<>();
        for (Tuning tuning : copy.server().tunings()) {
            for (int chunk : new int[] {Settings.BATCH, LARGE_CHUNK}) {
                Contestant.Work work = Processes.java(
                        SpringBatchCopy.class,
                        tuning.sourceUrl(copy),
                        tuning.targetUrl(copy),
                        copy.table(),
                        copy.conflictClause(),
                        String.valueOf(chunk));
                variants.add(new Contestant(NAME, tuning.name() + ", chunks of " + chunk, copy, work));
            }
        }
        return variants;
    }

    static Contestant of(Copy copy, Tuning tuning) {
        return of(copy, tuning, source -> cursor(new Job(copy, tuning, Settings.BATCH), source));
    }

    static Contestant of(Copy copy, Tuning tuning, Function<DataSource, ItemReader<Order>> reader) {
        return new Contestant(NAME, tuning.name(), copy, () -> run(new Job(copy, tuning, Settings.BATCH), reader));
    }

    private static ItemReader<Order> cursor(Job job, DataSource source) {
        JdbcCursorItemReader<Order> reader = new JdbcCursorItemReader<>();
        reader.setDataSource(source);
        reader.setSql("SELECT " + Copy.ORDER_COLUMNS + " FROM " + job.table() + " ORDER BY id");
        reader.setRowMapper((result, number) -> read(result));
        reader.setFetchSize(job.chunk());
        reader.setConnectionAutoCommit(false);
        reader.setVerifyCursorPosition(false);
        reader.setSaveState(false);
        return reader;
    }

    private static void run(Job job, Function<DataSource, ItemReader<Order>> reader) throws Exception {
        try (HikariDataSource source = Tuning.pool(job.sourceUrl());
                HikariDataSource target = Tuning.pool(job.targetUrl())) {

            JdbcBatchItemWriter<Order> writer = new JdbcBatchItemWriter<>();
            writer.setDataSource(target);
            writer.setSql("INSERT INTO %s (%s) VALUES (%s)"
                            .formatted(job.table(), Copy.ORDER_COLUMNS, Copy.ORDER_COLUMNS.replaceAll("\\w+", "?"))
                    + job.conflictClause());
            writer.setItemPreparedStatementSetter(SpringBatchCopy::bind);
            writer.setAssertUpdates(false);
            writer.afterPropertiesSet();

            JobRepository repository = new ResourcelessJobRepository();
            Step step = new StepBuilder("copy", repository)
                    .<Order, Order>chunk(job.chunk(), new DataSourceTransactionManager(target))
                    .reader(reader.apply(source))
                    .writer(writer)
                    .build();
            JobExecution execution = repository.createJobExecution("copy", new JobParameters());
            new JobBuilder("copy", repository).start(step).build().execute(execution);
            if (execution.getStatus() != BatchStatus.COMPLETED) {
                throw new IllegalStateException("The job failed: " + execution.getAllFailureExceptions());
            }
        }
    }

    private static Order read(ResultSet result) throws SQLException {
        return new Order(
                result.getLong(1),
                result.getInt(2),
                result.getString(3),
                result.getString(4),
                result.getBigDecimal(5),
                result.getObject(6, LocalDateTime.class),
                result.getObject(7, LocalDate.class),
                result.getBoolean(8),
                result.getObject(9),
                result.getString(10));
    }

    private static void bind(Order order, PreparedStatement statement) throws SQLException {
        statement.setLong(1, order.id());
        statement.setInt(2, order.quantity());
        statement.setString(3, order.customer());
        statement.setString(4, order.product());
        statement.setBigDecimal(5, order.amount());
        statement.setObject(6, order.placed());
        statement.setObject(7, order.due());
        statement.setBoolean(8, order.paid());
        statement.setObject(9, order.token());
        statement.setString(10, order.note());
    }
}
