package io.github.camelpipeline.routes.internal.arguments;

import io.github.camelpipeline.routes.OptionException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills in {@code {{env:NAME}}}, and leaves all other braces alone: a filter may hold some. */
public final class EnvironmentVariables {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{env:(\\w+)(?::(.*?))?}}");

    private EnvironmentVariables() {}

    public static String resolve(String text) {
        return PLACEHOLDER.matcher(text).replaceAll(found -> Matcher.quoteReplacement(valueOf(found)));
    }

    /** The same for a database's URL, in which a value that stands for a whole password must not end that setting. */
    public static String resolveInUrl(String text) {
        return PLACEHOLDER
                .matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(escaped(
                        valueOf(found), resolve(text.substring(0, found.start())), text.substring(found.end()))));
    }

    private static String valueOf(MatchResult placeholder) {
        String set = System.getenv(placeholder.group(1));
        String value = set != null ? set : placeholder.group(2);
        if (value == null) {
            throw new OptionException("The environment variable " + placeholder.group(1) + " is not set");
        }
        return value;
    }

    /** A value that would have worked as it is stays so, since its owner may have escaped it already. */
    private static String escaped(String value, String before, String after) {
        if (before.matches("(?is).*[?&]password=") && after.matches("(?s)|&.*")) {
            return value.contains("&") ? percentEncoded(value) : value;
        }
        if (before.matches("(?s)\\w+://[^/@]*:") && after.startsWith("@")) {
            return value.matches("(?s).*%\\p{XDigit}{2}.*") && !value.matches("(?s).*[@/?&:].*")
                    ? value
                    : percentEncoded(value);
        }
        if (!before.matches("(?is)(.*;)?\\s*(password|pwd)\\s*=\\s*") || !after.matches("(?s)|\\s*;.*")) {
            return value;
        }
        if (before.startsWith("jdbc:h2:")) {
            return value.matches("(?s).*(?<!\\\\);.*")
                    ? value.replace("\\", "\\\\").replace(";", "\\;")
                    : value;
        }
        if (before.startsWith("jdbc:sqlserver:")) {
            return value.matches("(?s)\\{.*}") || !value.matches("(?s).*[;{].*")
                    ? value
                    : "{" + value.replace("}", "}}") + "}";
        }
        boolean plain = before.startsWith("jdbc:") || !value.contains(";") || value.matches("(?s)\".*\"|'.*'");
        return plain ? value : '"' + value.replace("\"", "\"\"") + '"';
    }

    private static String percentEncoded(String value) {
        return URLEncoder.encode(value, StandardCharsets.UTF_8).replace("+", "%20");
    }
}
