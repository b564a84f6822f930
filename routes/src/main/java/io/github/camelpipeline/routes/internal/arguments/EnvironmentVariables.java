package io.github.camelpipeline.routes.internal.arguments;

import io.github.camelpipeline.routes.OptionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills in {@code {{env:NAME}}}, and leaves all other braces alone: a filter may hold some. */
public final class EnvironmentVariables {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{env:(\\w+)(?::(.*?))?}}");

    private EnvironmentVariables() {}

    public static String resolve(String text) {
        return PLACEHOLDER.matcher(text).replaceAll(found -> {
            String set = System.getenv(found.group(1));
            String value = set != null ? set : found.group(2);
            if (value == null) {
                throw new OptionException("The environment variable " + found.group(1) + " is not set");
            }
            return Matcher.quoteReplacement(value);
        });
    }
}
