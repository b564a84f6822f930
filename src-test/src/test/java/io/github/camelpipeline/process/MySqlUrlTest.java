package io.github.camelpipeline.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.TestDatabase;
import java.net.URL;
import java.net.URLClassLoader;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.ResultSet;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The tests' own MariaDB offers no encryption, and a MySQL server does by default. */
class MySqlUrlTest {
    private final TestDatabase database = Engine.MARIADB.create();
    private final String url = database.url().replace("jdbc:mariadb:", "jdbc:mysql:");

    @AfterEach
    void close() {
        database.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "&sslMode=PREFERRED", "&sslMode=preferred&connectTimeout=9000"})
    void encryptsIfTheServerCan(String settings) throws Exception {
        assertThat(encrypted(url + settings)).isEqualTo(database.isMySql());
    }

    @ParameterizedTest
    @ValueSource(strings = {"&sslMode=DISABLED", "&useSSL=false"})
    void encryptionCanBeTurnedOff(String settings) throws Exception {
        assertThat(encrypted(url + settings)).isFalse();
    }

    @Test
    void aDemandForEncryptionIsNeverDropped() {
        assumeFalse(database.isMySql());

        assertThatThrownBy(() -> encrypted(url + "&sslMode=REQUIRED")).hasMessageContaining("ssl not enabled");
    }

    private static boolean encrypted(String url) throws Exception {
        try (URLClassLoader jar = new URLClassLoader(new URL[] {Cli.JAR.toUri().toURL()});
                Connection connection = jar.loadClass("io.github.camelpipeline.cli.MySqlScheme")
                        .asSubclass(Driver.class)
                        .getConstructor()
                        .newInstance()
                        .connect(url, new Properties());
                ResultSet status = connection.createStatement().executeQuery("SHOW STATUS LIKE 'Ssl_cipher'")) {
            return status.next() && !status.getString(2).isEmpty();
        }
    }
}
