package io.github.camelpipeline.routes.web;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Set;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Processor;

/** The page, as the only step of a route: {@code from("platform-http:/pipelines?matchOnUriPrefix=true").process(new PipelinePage(context))}. */
public final class PipelinePage implements Processor {
    private final Site site;

    /** For requests from this machine alone. That needs a server which tells Camel the client's address, as Vert.x does. */
    public PipelinePage(CamelContext context) {
        this(context, new Access(null, Set.of()));
    }

    /** For anyone with the token, under an IP address or one of these host names. */
    public PipelinePage(CamelContext context, String token, String... hosts) {
        this(context, new Access(token, Set.of(hosts)));
    }

    private PipelinePage(CamelContext context, Access access) {
        this.site = new Site(context, access, () -> "# The application serves its own metrics.\n");
    }

    @Override
    public void process(Exchange exchange) {
        Message message = exchange.getMessage();
        String uri = message.getHeader(Exchange.HTTP_URI, "", String.class).replaceFirst("\\?.*", "");
        Object client = message.getHeader("CamelVertxPlatformHttpRemoteAddress");
        Response response = site.answer(new Request(
                message.getHeader(Exchange.HTTP_METHOD, "", String.class),
                uri.substring(Math.min(uri.length(), uri.indexOf(Site.PATH) + Site.PATH.length())),
                message.getHeader(Exchange.HTTP_RAW_QUERY, message.getHeader(Exchange.HTTP_QUERY, ""), String.class),
                name -> message.getHeader(name, String.class),
                // As text, the header would be the client's own word.
                client != null
                        && !(client instanceof CharSequence)
                        && !(client instanceof Collection)
                        && client.toString().matches("(127(\\.\\d+){3}|0:0:0:0:0:0:0:1|::1):\\d+"),
                () -> new String(
                        message.getMandatoryBody(InputStream.class).readNBytes(Site.LARGEST_REQUEST),
                        StandardCharsets.UTF_8)));
        // Camel would send the request's headers back, the token among them.
        message.removeHeaders("*");
        Response.HEADERS.forEach(message::setHeader);
        message.setHeader(Exchange.HTTP_RESPONSE_CODE, response.status());
        message.setHeader(Exchange.CONTENT_TYPE, response.contentType());
        message.setBody(response.body().getBytes(StandardCharsets.UTF_8));
    }
}
