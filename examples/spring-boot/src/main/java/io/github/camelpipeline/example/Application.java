package io.github.camelpipeline.example;

import org.apache.camel.builder.RouteBuilder;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** Keeps an archive in step with the orders, in the application's only database. */
@SpringBootApplication
public class Application {
    public static void main(String[] arguments) {
        SpringApplication.run(Application.class, arguments);
    }

    @Bean
    RouteBuilder orders() {
        return new RouteBuilder() {
            @Override
            public void configure() {
                from("pipeline:orders?incrementalColumn=id&repeatInterval=1s&checkpointDataSource=#dataSource")
                        .routeId("orders")
                        .to("pipeline:archive?dataSource=#dataSource")
                        .log("Archived ${header.CamelPipelineInserted} orders");
            }
        };
    }
}
