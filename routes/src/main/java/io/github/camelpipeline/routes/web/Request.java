package io.github.camelpipeline.routes.web;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP request, from whichever server.
 *
 * @param path what follows {@code /pipelines}
 * @param local whether the client is known to be on this machine
 */
record Request(
        String method,
        String path,
        String query,
        UnaryOperator<@Nullable String> headers,
        boolean local,
        Callable<String> body) {
    String header(String name) {
        return Objects.toString(headers.apply(name), "");
    }

    String parameter(String name) {
        return Stream.of(query.split("&", -1))
                .filter(pair -> pair.startsWith(name + "="))
                .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), StandardCharsets.UTF_8))
                .findFirst()
                .orElse("");
    }
}
