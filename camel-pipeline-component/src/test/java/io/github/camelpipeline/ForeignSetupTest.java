package io.github.camelpipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.arjuna.ats.internal.jta.transaction.arjunacore.TransactionSynchronizationRegistryImple;
import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import io.agroal.narayana.NarayanaTransactionIntegration;
import io.github.camelpipeline.contract.DatabaseTestSupport;
import io.github.camelpipeline.options.Credentials;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.TestDatabase;
import jakarta.transaction.TransactionManager;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Transaction managers, procedures and logins that need a real server. */
class ForeignSetupTest extends DatabaseTestSupport {
    ForeignSetupTest() {
        super(Engine.POSTGRESQL);
    }

    @BeforeAll
    static void keepTheTransactionLogInTheBuildFolder() {
        for (String store : List.of("", "communicationStore.", "stateStore.")) {
            System.setProperty("ObjectStoreEnvironmentBean." + store + "objectStoreDir", "target/narayana");
        }
        System.setProperty("CoordinatorEnvironmentBean.transactionStatusManagerEnable", "false");
        System.setProperty("CoordinatorEnvironmentBean.commitOnePhase", "false");
    }

    @Test
    void theWriterJoinsAJtaTransactionAndDoesNotCommit() throws Exception {
        target.execute("CREATE TABLE t (id BIGINT PRIMARY KEY CHECK (id > 0))");
        TransactionManager jta = com.arjuna.ats.jta.TransactionManager.transactionManager();
        try (AgroalDataSource managed = AgroalDataSource.from(
                new AgroalDataSourceConfigurationSupplier().connectionPoolConfiguration(pool -> pool.maxSize(2)
                        .transactionIntegration(
                                new NarayanaTransactionIntegration(jta, new TransactionSynchronizationRegistryImple()))
                        .connectionFactoryConfiguration(
                                factory -> factory.connectionProviderClass(org.postgresql.xa.PGXADataSource.class)
                                        .jdbcUrl(target.url()))))) {
            context.getRegistry().bind("managed", managed);
            routes(r -> {
                r.onException(RowException.class).handled(true);
                r.from("direct:in").to("pipeline:t?dataSource=#managed&operation=upsert");
            });
            List<Map<String, Object>> rows =
                    range(0, 40).stream().map(id -> row("id", id)).toList();

            jta.begin();
            send("direct:in", rows);
            jta.rollback();
            assertThat(targetIds()).isEmpty();

            jta.begin();
            send("direct:in", rows);
            assertThat(targetIds()).isEmpty();
            jta.commit();
            assertThat(targetIds()).isEqualTo(range(1, 40));
        }
    }

    @Test
    void aStoredProcedureRollsBackWithTheBatch() throws Exception {
        createT();
        insertRange(1, 2);
        target.execute(
                "CREATE TABLE audit (n INTEGER)",
                "CREATE FUNCTION note(added INTEGER) RETURNS void LANGUAGE sql AS 'INSERT INTO audit VALUES (added)'");
        context.getRegistry().bind("joined", new JoiningDataSource(target.dataSource()));
        AtomicBoolean failing = new AtomicBoolean(true);
        Routes route = r -> r.from(fromT(""))
                .routeId("copy")
                .to(toT(""))
                .to("sql-stored:note(INTEGER ${header.CamelPipelineInserted})?dataSource=#joined")
                .filter(exchange -> failing.getAndSet(false))
                .throwException(new IllegalStateException("once"));

        assertThat(failureOf(() -> runOnce(route))).contains("once");
        runOnce(route);

        assertThat(target.query("SELECT n FROM audit")).containsExactly("2");
    }

    @Test
    void credentialsRotateWithoutARestart() throws Exception {
        try (TestDatabase database = Engine.MARIADB.create()) {
            assumeFalse(database.isMySql(), "KILL USER is MariaDB's");
            database.execute(
                    "CREATE TABLE t (id BIGINT)",
                    "CREATE OR REPLACE USER rotating@localhost IDENTIFIED BY 'first'",
                    "GRANT ALL ON t TO rotating@localhost");
            AtomicReference<String> password = new AtomicReference<>("first");
            context.getRegistry()
                    .bind("vault", (Supplier<Credentials>) () -> new Credentials("rotating", password.get()));
            String writer =
                    "pipeline:t?credentials=#vault&url=" + database.url().replace("?user=root", "");
            send(writer, row("id", 1));

            database.execute("ALTER USER rotating@localhost IDENTIFIED BY 'second'", "KILL USER rotating");
            password.set("second");

            await().atMost(Duration.ofMinutes(1))
                    .ignoreException(OutageException.class)
                    .until(() -> send(writer, row("id", 2)) != null);
            assertThat(database.query("SELECT id FROM t")).containsExactly("1", "2");
        }
    }
}
