package io.github.camelpipeline.routes.web;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.value.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Map;

/** One HTTP response. */
record Response(int status, String type, String body) {
    private static final String STYLE = resource("page.css");
    private static final String SCRIPT = resource("page.js") + resource("letters.js");

    /** Its style and script are within it, so that it works under any path. */
    static final Response PAGE = new Response(
            200, "text/html", resource("page.html").replace("/*style*/", STYLE).replace("/*script*/", SCRIPT));

    static final Map<String, String> HEADERS = Map.of(
            "Content-Security-Policy",
                    "default-src 'none'; connect-src 'self'; img-src data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'; style-src "
                            + hash(STYLE) + "; script-src " + hash(SCRIPT),
            "X-Content-Type-Options", "nosniff",
            "Referrer-Policy", "same-origin",
            "Cache-Control", "no-store");

    static Response json(int status, Object value) {
        return new Response(status, "application/json", Json.write(value));
    }

    static Response error(int status, String message) {
        return json(status, Map.of("error", message));
    }

    String contentType() {
        return type + "; charset=utf-8";
    }

    private static String resource(String name) {
        try (InputStream in = requireNonNull(Response.class.getResourceAsStream(name))) {
            // A browser hashes the text after it has made its line ends alike.
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String hash(String text) {
        try {
            return "'sha256-"
                    + Base64.getEncoder()
                            .encodeToString(
                                    MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)))
                    + "'";
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
