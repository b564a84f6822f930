package io.github.camelpipeline.internal.value;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The password in a URL with {@code ?a=b&c=d} settings. One that was put in as it is may hold {@code &}, so it runs up to
 * the next setting that drivers are known to have.
 */
public record UrlPassword(String url, int start, int end) {
    static final Pattern SETTING = Pattern.compile("(?is)[?&][\\w.]*(?:password|pwd|secret|token)\\w*=(.+?)(?=&(?:"
            + "user|(?:\\w*[a-z])?(?:password|ssl|timeout|schema|timezone|threshold|encoding|charset|store|type|mode)\\w*"
            + "|applicationName|options|sessionVariables|readOnly|tcp\\w+|(?:use|allow|rewrite|cache|permit|server|connection|checkpoint|incremental|batch|repeat)\\w+"
            + ")=|$)");
    private static final Pattern LOGIN = Pattern.compile("(?i)[?&]password=");

    /** The login's password, if the URL has one. */
    public static Optional<UrlPassword> in(String url) {
        return SETTING.matcher(url)
                .results()
                .filter(found -> LOGIN.matcher(found.group()).lookingAt())
                .findFirst()
                .map(found -> new UrlPassword(url, found.start(1), found.end(1)));
    }

    public String asWritten() {
        return url.substring(start, end);
    }

    public String urlWithout() {
        String before = url.substring(0, start - "password=".length());
        return end == url.length() ? before.substring(0, before.length() - 1) : before + url.substring(end + 1);
    }

    public static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    /** Undoes percent-encoding, and leaves a text alone that cannot have been encoded. A plus stays a plus. */
    public static String decode(String text) {
        return text.matches("(?s).*%(?!\\p{XDigit}{2}).*")
                ? text
                : URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
    }

    @Override
    public String toString() {
        return Secrets.mask(url);
    }
}
