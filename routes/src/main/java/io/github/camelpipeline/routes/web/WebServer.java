package io.github.camelpipeline.routes.web;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.routes.OptionException;
import io.github.camelpipeline.routes.monitor.PipelineMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** Serves the page, Prometheus's metrics and health for a program that has no HTTP server of its own. */
public final class WebServer implements AutoCloseable {
    private static final Pattern ADDRESS = Pattern.compile("(?:(.+):)?(\\d{1,5})");

    private final HttpServer server;
    private final Access access;
    private final String host;
    private final ExecutorService threads = Executors.newFixedThreadPool(4);
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    /** Takes a port on loopback, or HOST:PORT, for which any other address needs a token. Port 0 is any that is free. */
    public WebServer(String address, @Nullable String token, List<String> hosts) throws IOException {
        Matcher parts = ADDRESS.matcher(address);
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > 65_535) {
            throw new OptionException("--web takes PORT or HOST:PORT, not " + address);
        }
        this.host = Objects.toString(parts.group(1), "127.0.0.1");
        InetAddress listening = InetAddress.getByName(host);
        if (token == null && !listening.isLoopbackAddress()) {
            throw new OptionException("Others could reach the page at " + host
                    + ": set a token in the environment variable PIPELINE_WEB_TOKEN");
        }
        this.access =
                new Access(token, Stream.concat(hosts.stream(), Stream.of(host)).collect(Collectors.toSet()));
        try {
            this.server = HttpServer.create(new InetSocketAddress(listening, Integer.parseInt(parts.group(2))), 0);
        } catch (java.net.BindException e) {
            throw new SetupException(
                    "Cannot listen on " + address + " (" + e.getMessage() + "): give --web another port", e);
        }
        server.setExecutor(threads);
    }

    /** Begins to answer, and returns the page's URL. */
    public String serve(CamelContext context) {
        new PipelineMetrics(context).bindTo(registry);
        Site site = new Site(context, access, registry::scrape);
        server.createContext("/", http -> answer(site, http));
        server.start();
        return "http://" + host + ":" + server.getAddress().getPort() + Site.PATH;
    }

    private static void answer(Site site, HttpExchange http) throws IOException {
        try (http) {
            Response response = site.answer(new Request(
                    http.getRequestMethod(),
                    http.getRequestURI().getPath().replaceFirst("^" + Site.PATH, ""),
                    Objects.toString(http.getRequestURI().getRawQuery(), ""),
                    http.getRequestHeaders()::getFirst,
                    http.getRemoteAddress().getAddress().isLoopbackAddress(),
                    () -> new String(http.getRequestBody().readNBytes(Site.LARGEST_REQUEST), StandardCharsets.UTF_8)));
            byte[] body = response.body().getBytes(StandardCharsets.UTF_8);
            Response.HEADERS.forEach(http.getResponseHeaders()::set);
            http.getResponseHeaders().set("Content-Type", response.contentType());
            http.sendResponseHeaders(response.status(), body.length);
            http.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
        registry.close();
    }
}
