package io.github.camelpipeline.internal.camel.outcome;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the statements that end a transaction, by their first words. */
final class TransactionEndings {
    /** Comments, and all that is quoted. */
    private static final Pattern IGNORED = Pattern.compile(
            "--[^\\n]*+|/\\*(?!!).*?\\*/|'[^']*+'|\"[^\"]*+\"|`[^`]*+`|(\\$\\w*+\\$).*?\\1", Pattern.DOTALL);

    private static final Pattern CONTROL =
            Pattern.compile("(?is)\\s*(COMMIT|ROLLBACK(?!.*\\bTO\\b))(?:\\s+(?:WORK|AND\\b.*))?\\s*");
    private static final Pattern DEFINITION = Pattern.compile(
            "(?is)\\s*(CREATE|ALTER|DROP|TRUNCATE|RENAME|GRANT|REVOKE|COMMENT|ANALYZE|OPTIMIZE|REPAIR|FLUSH|LOCK|START|SET\\s+AUTOCOMMIT)\\b.*");
    /** The forms of DDL that MariaDB, MySQL and H2 keep within the transaction. */
    private static final Pattern TRANSACTIONAL = Pattern.compile(
            "(?is)\\s*(?:(?:CREATE(?:\\s+OR\\s+REPLACE)?|DROP)\\s+TEMPORARY\\b.*|CREATE\\b.*\\bTRANSACTIONAL\\b(?!\\s*=).*)");

    private TransactionEndings() {}

    /** The first word of the first such statement in a text. */
    static Optional<String> findIn(String sql, boolean definitionsCommit) {
        for (String statement : IGNORED.matcher(sql).replaceAll(" ").split(";", -1)) {
            Matcher found = CONTROL.matcher(statement);
            if (!found.matches()
                    && definitionsCommit
                    && !TRANSACTIONAL.matcher(statement).matches()) {
                found = DEFINITION.matcher(statement);
            }
            if (found.matches()) {
                return Optional.of(found.group(1).toUpperCase(Locale.ROOT));
            }
        }
        return Optional.empty();
    }
}
