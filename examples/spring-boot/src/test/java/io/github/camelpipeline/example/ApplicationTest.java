package io.github.camelpipeline.example;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;

class ApplicationTest {
    @Test
    void itArchivesOldOrdersAndNewOnes() {
        try (ConfigurableApplicationContext application = SpringApplication.run(Application.class)) {
            JdbcTemplate database = application.getBean(JdbcTemplate.class);

            database.update("INSERT INTO orders VALUES (3, 'Cem')");

            await().atMost(Duration.ofMinutes(1))
                    .until(
                            () -> database.queryForList("SELECT customer FROM archive ORDER BY id", String.class),
                            List.of("Ada", "Bo", "Cem")::equals);
        }
    }
}
