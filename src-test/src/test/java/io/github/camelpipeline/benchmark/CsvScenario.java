package io.github.camelpipeline.benchmark;

import java.io.BufferedOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.UUID;
import org.apache.camel.CamelContext;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.impl.DefaultCamelContext;
import org.postgresql.PGConnection;
import org.springframework.batch.item.file.FlatFileItemReader;
import org.springframework.batch.item.file.mapping.DefaultLineMapper;
import org.springframework.batch.item.file.transform.DelimitedLineTokenizer;
import org.springframework.core.io.FileSystemResource;

/** A CSV file into PostgreSQL, against Spring Batch and the database's own COPY; or ten times the rows in a small heap. */
record CsvScenario(boolean smallHeap) implements Scenario {
    @Override
    public void run(Settings settings, SharedServers servers) throws Exception {
        Path file = Files.createTempFile("orders", ".csv");
        try {
            Server server = servers.postgres();
            Copy copy = servers.orders(server, settings.rows() * (smallHeap ? 10L : 1));
            try (Connection source = DriverManager.getConnection(copy.sourceUrl());
                    OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
                source.unwrap(PGConnection.class)
                        .getCopyAPI()
                        .copyOut("COPY " + copy.table() + " TO STDOUT (FORMAT csv, HEADER)", out);
            }
            String title = "CSV into " + server.version() + ", " + copy.rows() + " rows";
            if (smallHeap) {
                Contestant.Work command =
                        Processes.pipeline(List.of("copy", file.toString(), copy.targetUrl(), "--table", copy.table()));
                Race.ofProcesses(List.of(new Contestant("pipeline copy", "-Xmx128m", copy, command)), settings)
                        .print(title);
                return;
            }
            Results results = Race.afterWarmUp(
                    List.of(
                            new Contestant("camel-pipeline", "", copy, () -> load(copy, file)),
                            SpringBatchCopy.of(copy, server.tunings().get(0), unused -> flatFile(file)),
                            new Contestant("COPY FROM", "", copy, () -> raw(copy, file))),
                    settings);
            results.print(title);
            results.printSpeedUp("camel-pipeline", SpringBatchCopy.NAME, 2.5);
            results.printTimeLimit("camel-pipeline", "COPY FROM", 1.75);
        } finally {
            Files.delete(file);
        }
    }

    private static void load(Copy copy, Path file) throws Exception {
        try (CamelContext context = new DefaultCamelContext()) {
            context.start();
            try (ProducerTemplate template = context.createProducerTemplate()) {
                template.sendBody("pipeline:" + copy.table() + "?url=RAW(" + copy.targetUrl() + ")", file);
            }
        }
    }

    private static void raw(Copy copy, Path file) throws Exception {
        try (Connection target = DriverManager.getConnection(copy.targetUrl());
                InputStream in = Files.newInputStream(file)) {
            target.unwrap(PGConnection.class)
                    .getCopyAPI()
                    .copyIn("COPY " + copy.table() + " FROM STDIN (FORMAT csv, HEADER)", in);
        }
    }

    private static FlatFileItemReader<SpringBatchCopy.Order> flatFile(Path file) {
        DefaultLineMapper<SpringBatchCopy.Order> mapper = new DefaultLineMapper<>();
        mapper.setLineTokenizer(new DelimitedLineTokenizer());
        mapper.setFieldSetMapper(fields -> new SpringBatchCopy.Order(
                Long.parseLong(fields.readRawString(0)),
                Integer.parseInt(fields.readRawString(1)),
                fields.readRawString(2),
                fields.readRawString(3),
                new BigDecimal(fields.readRawString(4)),
                LocalDateTime.parse(fields.readRawString(5).replace(' ', 'T')),
                LocalDate.parse(fields.readRawString(6)),
                fields.readRawString(7).equals("t"),
                UUID.fromString(fields.readRawString(8)),
                fields.readRawString(9).isEmpty() ? null : fields.readRawString(9)));
        FlatFileItemReader<SpringBatchCopy.Order> reader = new FlatFileItemReader<>();
        reader.setResource(new FileSystemResource(file));
        reader.setLinesToSkip(1);
        reader.setLineMapper(mapper);
        reader.setSaveState(false);
        return reader;
    }
}
