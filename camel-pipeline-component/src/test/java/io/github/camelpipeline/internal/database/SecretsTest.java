package io.github.camelpipeline.internal.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.internal.value.Secrets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "jdbc:postgresql://db/x?user=u&password=%s&ssl=true",
                "jdbc:postgresql://db/x?sslpassword=%s",
                "jdbc:mysql://u:%s@db/x",
                "jdbc:h2:mem:x;USER=u;PASSWORD=%s;MODE=MySQL",
                "jdbc:oracle:thin:u/%s@db:1521/x"
            })
    void hidesThePasswordAndNothingElse(String form) {
        String url = form.replace("%s", "s3$cret");

        assertThat(Secrets.mask(url)).isEqualTo(form.replace("%s", "xxxxxx"));
        assertThat(Secrets.scrub("bad s3$cret in " + url, url)).isEqualTo("bad xxxxxx in " + Secrets.mask(url));
    }

    @Test
    void hidesABracedPasswordWhole() {
        assertThat(Secrets.mask("jdbc:sqlserver://db;password={a;b}}c};x=1"))
                .isEqualTo("jdbc:sqlserver://db;password=xxxxxx;x=1");
    }
}
