package io.github.camelpipeline.cli.compatibility;

import io.github.camelpipeline.routes.web.WebServer;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.Collection;
import java.util.List;
import org.apache.camel.impl.DefaultCamelContext;

/** Starts the site on a free loopback port, and asks which routes it serves. */
final class WebSurface {
    private WebSurface() {}

    /** The site cannot list its routes, so the caller names those to try, each as "METHOD /path". */
    static Surface of(Collection<String> routes) throws Exception {
        Surface surface = new Surface();
        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        try (DefaultCamelContext context = new DefaultCamelContext();
                WebServer server = new WebServer("0", null, List.of())) {
            context.start();
            URI site = URI.create(server.serve(context));
            for (String route : routes) {
                String[] methodAndPath = route.split(" ");
                HttpResponse<String> answer = ask(client, methodAndPath[0], site.resolve(methodAndPath[1]));
                HttpResponse<String> unknown = ask(client, methodAndPath[0], site.resolve("/pipelines/api/unknown"));
                // A route that refuses the empty request for naming no pipeline is there all the same.
                if (answer.statusCode() != unknown.statusCode() && answer.statusCode() != 405) {
                    surface.add(route);
                }
            }
        }
        return surface;
    }

    private static HttpResponse<String> ask(HttpClient client, String method, URI uri) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(uri)
                .header("Content-Type", "application/json")
                .method(method, method.equals("GET") ? BodyPublishers.noBody() : BodyPublishers.ofString("{}"))
                .build();
        return client.send(request, BodyHandlers.ofString());
    }
}
