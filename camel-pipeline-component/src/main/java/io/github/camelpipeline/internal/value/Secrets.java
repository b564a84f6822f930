package io.github.camelpipeline.internal.value;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps the passwords in JDBC URLs out of messages. */
public final class Secrets {
    private static final String MASK = "xxxxxx";
    private static final List<Pattern> PASSWORDS = List.of(
            UrlPassword.SETTING,
            Pattern.compile(
                    "(?i)(?:^|[;(,])\\s*[\\w.]*(?:password|pwd|secret|token)\\w*\\s*=\\s*(\\{(?:[^}]|}})*}|\"[^\"]*\"|'[^']*'|[^;]+(?:(?<=\\\\);[^;]*)*)"),
            Pattern.compile("//[^/:@;?]+:([^;?]+)@"),
            Pattern.compile("(?s)^(?!jdbc:)\\w+://[^/:@]+:(.+)@"),
            Pattern.compile("(?i)^jdbc:oracle:\\w+:[^/@]+/(.+)@"));

    private Secrets() {}

    /** The URL without its passwords. */
    public static String mask(String url) {
        String masked = url;
        for (Pattern password : PASSWORDS) {
            masked = password.matcher(masked)
                    .replaceAll(
                            found -> Matcher.quoteReplacement(found.group().substring(0, found.start(1) - found.start())
                                    + MASK
                                    + found.group().substring(found.end(1) - found.start())));
        }
        return masked;
    }

    /** The message without any of the URL's passwords. */
    public static String scrub(String message, String url) {
        String scrubbed = message.replace(url, mask(url));
        for (Pattern password : PASSWORDS) {
            for (Matcher found = password.matcher(url); found.find(); ) {
                // Only as a word of its own, or a short password would garble the message.
                scrubbed = scrubbed.replaceAll("(?<!\\w)" + Pattern.quote(found.group(1)) + "(?!\\w)", MASK);
            }
        }
        return scrubbed;
    }
}
