package io.github.camelpipeline.routes.check;

import io.github.camelpipeline.routes.internal.flow.Address;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Judges what sending a reader's rows to one endpoint does to its guarantee. */
final class Sends {
    private static final Pattern INSERT = Pattern.compile("(?is)\\s*insert\\s+into\\s+([^\\s(]+).*");
    private static final Pattern PLAIN_CHANGE = Pattern.compile("(?is)\\s*(insert|update|delete|merge)\\b[^;]*;?\\s*");

    /** These run code, or stand for another endpoint. */
    private static final String OPAQUE = "|bean|class|language|ref|kamelet|controlbus|dynamic-router|stub|.*\\{.*";

    private final Address reader;
    private final Databases databases;
    private final Verdict verdict;
    private final Set<String> tables = new LinkedHashSet<>();
    private boolean needsReplacedBody;

    Sends(Address reader, Databases databases, Verdict verdict) {
        this.reader = reader;
        this.databases = databases;
        this.verdict = verdict;
    }

    /** Every table that has been written so far, on any way. */
    Set<String> tables() {
        return Set.copyOf(tables);
    }

    /** Whether some endpoint was sent a body that is not the rows. If it fails, a handler has no rows to keep. */
    boolean needsReplacedBody() {
        return needsReplacedBody;
    }

    /** @param inHandler whether only failed rows come here */
    RowState send(Address target, RowState rows, boolean inHandler) {
        if (target.scheme().matches("log|micrometer")) {
            return rows;
        }
        if (target.scheme().equals("dataformat")) {
            return rows.withBodyFrom(target.toString());
        }
        if (target.scheme().matches(OPAQUE)) {
            verdict.cannotTell(
                    target.toString().contains("{{")
                            ? "the placeholder in " + target + " has no value"
                            : "it does not see into " + target);
            return rows;
        }
        options(target);
        if (target.isRowStep()) {
            return rows;
        }
        needsReplacedBody |= !inHandler && rows.replacedBy() != null;
        if (!databases.joins(reader, target)) {
            verdict.mayRepeat(target + " is not known to commit with its position");
        } else if (!inHandler) {
            verdict.commitsWith(target.toString());
        }
        if (target.isSql()) {
            return sql(target, rows);
        }
        if (target.isTable() || target.isDeadLetters() || target.isOpenFga()) {
            if (rows.replacedBy() != null) {
                verdict.cannotTell(target + " gets the result of " + rows.replacedBy() + ", which may not be the rows");
            }
            boolean inserts = target.has("operation")
                    ? !target.text("operation").matches("(?i)update|upsert|delete|apply")
                    : !DeliveryRules.hasKinds(reader);
            return target.isTable() ? write(target, target.path(), inserts, rows.stored()) : rows.stored();
        }
        // A file of marshalled rows keeps them too.
        RowState kept = rows.withBodyFrom(null).stored();
        return kept.withBodyFrom(target.scheme().matches("file|mock") ? rows.replacedBy() : target.toString());
    }

    /** The options of this library's endpoints that decide which rows go on. */
    void options(Address target) {
        if (!target.scheme().startsWith("pipeline")) {
            return;
        }
        Stream.of("whenFull", "errorScope", "fullReload", "changeTracking")
                .filter(option -> target.text(option).contains("{{"))
                .forEach(option ->
                        verdict.cannotTell("the placeholder in " + option + " of " + target + " has no value"));
        if (target.has("beforeBatch") || (target.scheme().equals("pipeline-transform") && target.has("function"))) {
            verdict.cannotTell("the function of " + target + " may leave out or repeat rows");
        }
    }

    private RowState sql(Address target, RowState rows) {
        String statement = target.scheme().equals("sql") ? target.path().replace("%20", " ") : "";
        if (statement.matches("(?is)(.*;)?\\s*(commit|rollback|begin|start)\\b.*|\\s*\\{\\{.*|(classpath|file):.*")
                || target.has("useMessageBodyForSql")) {
            verdict.cannotTell("the statement of " + target + " is not at hand, or may end the transaction");
        }
        boolean keepsBody = target.has("noop")
                || target.has("outputHeader")
                || (PLAIN_CHANGE.matcher(statement).matches() && !statement.matches("(?is).*\\breturning\\b.*"));
        RowState after = rows;
        Matcher insert = INSERT.matcher(statement);
        if (insert.matches()) {
            // Without batch=true, the statement runs once for the whole message.
            after = write(target, insert.group(1), true, target.has("batch") ? rows.stored() : rows);
        } else if (!statement.matches("(?is)\\s*select\\b.*")) {
            // Which table it changes is not known, but to run it twice is to repeat its change.
            after = write(target, "statement " + target.path().hashCode(), true, rows);
        }
        return keepsBody ? after : after.withBodyFrom(target.toString());
    }

    private RowState write(Address target, String name, boolean inserts, RowState rows) {
        String table = name.toLowerCase(Locale.ROOT).replaceAll("[\"`\\[\\]]", "");
        if (inserts && databases.joins(reader, target)) {
            for (String earlier : rows.tables()) {
                if (earlier.equals(table) || earlier.endsWith("." + table) || table.endsWith("." + earlier)) {
                    verdict.mayRepeat(target + " may get the same rows twice");
                } else if ((earlier + table).contains("{{")) {
                    verdict.cannotTell("a placeholder with no value may give " + target + " the same rows twice");
                }
            }
        }
        tables.add(table);
        return rows.writtenTo(table);
    }
}
