package io.github.camelpipeline.benchmark;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;

final class PostgresServer implements Server {
    private final EmbeddedPostgres postgres;

    PostgresServer() throws IOException, SQLException {
        postgres = EmbeddedPostgres.builder()
                .setServerConfig("listen_addresses", "127.0.0.1")
                .setServerConfig("fsync", "on")
                .setServerConfig("synchronous_commit", "on")
                .setServerConfig("shared_buffers", "1GB")
                .setServerConfig("max_wal_size", "8GB")
                .setServerConfig("checkpoint_timeout", "30min")
                // It would work on one contestant's rows in the time of the next.
                .setServerConfig("autovacuum", "off")
                .setLocaleConfig("encoding", "UTF8")
                .setLocaleConfig("locale", "C")
                .setPGStartupWait(Duration.ofMinutes(1))
                .start();
        // The library passes its own switch against fsync, so ask the server which one won.
        String durable = value("postgres", "SELECT current_setting('fsync') || current_setting('synchronous_commit')");
        if (!durable.equals("onon")) {
            throw new IllegalStateException("PostgreSQL started without durable commits");
        }
        execute("postgres", "CREATE DATABASE source", "CREATE DATABASE target");
    }

    int port() {
        return postgres.getPort();
    }

    @Override
    public String url(String database) {
        return "jdbc:postgresql://127.0.0.1:" + port() + "/" + database + "?user=postgres";
    }

    @Override
    public String version() throws SQLException {
        return "PostgreSQL " + value("postgres", "SHOW server_version");
    }

    @Override
    public List<Tuning> tunings() {
        // A threshold of -1 gives binary results from the first execution on.
        return List.of(new Tuning("reWriteBatchedInserts", "prepareThreshold=-1", "reWriteBatchedInserts=true"));
    }

    @Override
    public void checkpoint() throws SQLException {
        execute("postgres", "CHECKPOINT");
    }

    @Override
    public String numbers(long count) {
        return "generate_series(1::bigint, " + count + ") n";
    }

    @Override
    public String dateTimeType() {
        return "TIMESTAMP(6)";
    }

    @Override
    public String longTextType() {
        return "TEXT";
    }

    @Override
    public String plus(String time, String amount, String unit) {
        return time + " + (" + amount + ") * INTERVAL '1 " + unit + "'";
    }

    @Override
    public String uuidOf(String number) {
        return "MD5(" + number + "::text)::uuid";
    }

    @Override
    public String hash(String columns) {
        return "hash_record_extended(ROW(" + columns + "), 0)";
    }

    @Override
    public String onConflict(List<String> columns) {
        return " ON CONFLICT (id) DO UPDATE SET " + String.join(", ", columns).replaceAll("\\w+", "$0 = EXCLUDED.$0");
    }

    @Override
    public String analyze(String table) {
        return "VACUUM (FREEZE, ANALYZE) " + table;
    }

    @Override
    public void close() throws IOException {
        postgres.close();
    }

    @Override
    public Contestant nativeCopy(Copy copy) {
        return PipedCopy.of(copy);
    }
}
