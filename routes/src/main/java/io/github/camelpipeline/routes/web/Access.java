package io.github.camelpipeline.routes.web;

import io.github.camelpipeline.routes.OptionException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Who may use the page. Without a token that is this machine alone. */
record Access(@Nullable String token, Set<String> hosts) {
    private static final int SHORTEST_TOKEN = 16;
    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1]");
    /** No other site can make an address its own name. */
    private static final Pattern ADDRESS = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[\\da-f:.]+]");

    Access {
        if (token != null && token.length() < SHORTEST_TOKEN) {
            throw new OptionException("The page's token must have at least " + SHORTEST_TOKEN + " characters");
        }
    }

    /** The refusal, if the request is not allowed. */
    Optional<Response> refusal(Request request, boolean showsData) {
        String authority = request.header("Host").toLowerCase(Locale.ROOT);
        String host = authority.replaceFirst(":\\d+$", "");
        if (!LOOPBACK.matcher(host).matches()
                && (token == null
                        || !(ADDRESS.matcher(host).matches() || hosts.stream().anyMatch(host::equalsIgnoreCase)))) {
            return Optional.of(Response.error(403, "This host name is not one of the page's own"));
        }
        if (token == null
                && (!request.local() || !(request.header("Forwarded") + request.header("X-Forwarded-For")).isEmpty())) {
            return Optional.of(Response.error(403, "Without a token, the page is for its own machine alone"));
        }
        if (token != null
                && showsData
                && !MessageDigest.isEqual(
                        request.header("Authorization").getBytes(StandardCharsets.UTF_8),
                        ("Bearer " + token).getBytes(StandardCharsets.UTF_8))) {
            return Optional.of(Response.error(401, "The token is missing or wrong"));
        }
        String origin = request.header("Origin").toLowerCase(Locale.ROOT);
        // A form cannot send JSON, and another site's script may not without asking first.
        boolean foreign = !request.header("Content-Type").startsWith("application/json")
                || !request.header("Sec-Fetch-Site").matches("|same-origin|none")
                || !(origin.isEmpty() || origin.equals("http://" + authority) || origin.equals("https://" + authority));
        return !request.method().equals("GET") && foreign
                ? Optional.of(Response.error(403, "A change must come from this page, as JSON"))
                : Optional.empty();
    }
}
