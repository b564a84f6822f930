package io.github.camelpipeline.routes.internal;

import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.TooManyRejectsException;
import io.github.camelpipeline.internal.value.Secrets;
import java.net.URL;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.camel.PropertyBindingException;
import org.apache.camel.ResolveEndpointFailedException;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.util.ObjectHelper;

/** Words for failures, fit to show to a user. */
public final class FailureText {
    private static final Pattern URL = Pattern.compile("(?:jdbc:|://)\\S+");
    // Camel quotes endpoint URIs, in which a JDBC URL may be percent-encoded.
    private static final Pattern SETTING =
            Pattern.compile("(?i)((?:password|pwd|secret|token)\\w*(?:=|%3D))(?:RAW\\([^)]*\\)|[^&;\\s]+(?<![:,]))");
    // The YAML parser quotes a piece of the faulty line, which may be a piece of a password.
    private static final Pattern SOURCE_LINE = Pattern.compile("(line \\d+, column \\d+:)\\R.*\\R *\\^");
    private static final Pattern UNKNOWN_OPTIONS = Pattern.compile("(?s).*Unknown parameters=\\[\\{([^=]+)=.*");

    private static final Pattern UNSET_PROPERTY = Pattern.compile("Property with key \\[([^]]+)] not found");

    private FailureText() {}

    /** The one line that says what went wrong, without the wrappers that Camel puts around it. */
    public static String describe(Throwable failure) {
        for (Throwable cause : ObjectHelper.createExceptionIterable(failure)) {
            Matcher unset = UNSET_PROPERTY.matcher(String.valueOf(cause.getMessage()));
            if (cause instanceof IllegalArgumentException && unset.lookingAt()) {
                return "The property %1$s is not set: add --property %1$s=VALUE".formatted(unset.group(1));
            }
        }
        Throwable telling = failure;
        while (telling.getCause() != null && isWrapper(telling)) {
            telling = telling.getCause();
        }
        String message = telling.getMessage();
        String line = message == null || telling instanceof Error ? telling.toString() : message;
        if (telling instanceof AccessDeniedException denied) {
            line = "This user may not use " + denied.getFile();
        } else if (telling instanceof NoSuchFileException missing) {
            line = "There is no " + missing.getFile() + ", or its folder cannot be made";
        }
        if (telling instanceof ResolveEndpointFailedException && line.contains(" due to: ")) {
            line = line.substring(line.indexOf(" due to: ") + " due to: ".length());
        }
        if (telling instanceof ResolveEndpointFailedException) {
            // What Camel takes for an option may be the end of a password.
            boolean hasPassword =
                    String.valueOf(message).toLowerCase(Locale.ROOT).contains("password");
            line = UNKNOWN_OPTIONS
                    .matcher(line)
                    .replaceFirst(
                            hasPassword
                                    ? "An endpoint has an unknown option, which pipeline check finds. If a password holds &, put RAW(...) around it"
                                    : "An endpoint has no option $1: correct its name, which pipeline check finds");
        }
        return withoutPasswords(line).strip().replaceAll("\\s*\\R\\s*", " ");
    }

    /** The text with the passwords of any URLs in it masked. */
    public static String withoutPasswords(String text) {
        String masked = URL.matcher(SOURCE_LINE.matcher(text).replaceAll("$1"))
                .replaceAll(url -> Matcher.quoteReplacement(mask(url.group())));
        return SETTING.matcher(masked).replaceAll("$1xxxxxx");
    }

    private static String mask(String url) {
        return url.endsWith(":") ? Secrets.mask(url.substring(0, url.length() - 1)) + ":" : Secrets.mask(url);
    }

    private static boolean isWrapper(Throwable failure) {
        String message = failure.getMessage();
        // The cause of one of these says less, and may quote a row.
        if (failure instanceof RowException
                || failure instanceof TooManyRejectsException
                || failure instanceof OutageException) {
            return false;
        }
        return message == null
                || message.equals(String.valueOf(failure.getCause()))
                || (failure instanceof RuntimeCamelException && !(failure instanceof PropertyBindingException));
    }
}
