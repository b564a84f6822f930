package io.github.camelpipeline.routes.internal.letters;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.writer.CsvWriter;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.database.schema.Names;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Dead letters as CSV: three columns that tell the letter, and then the row's own. */
final class LetterCsv {
    private static final String ID = "pipeline_letter";
    private static final String QUEUE = "pipeline_queue";
    private static final String ERROR = "pipeline_error";
    private static final List<String> OWN = List.of(ID, QUEUE, ERROR);
    private static final Pattern HEADING = Pattern.compile("(?i)(?:^|([,;\t|]))[ \"]*" + ID + "[ \"]*(?:([,;\t|])|$)");

    private final LetterFile file;
    private final List<String> names;

    private LetterCsv(LetterFile file, CsvRecord heading) {
        this.file = file;
        this.names = heading.getFields().stream()
                .map(cell -> OWN.stream()
                        .filter(cell.strip()::equalsIgnoreCase)
                        .findFirst()
                        .orElse(SpreadsheetCells.unguard(cell)))
                .toList();
        if (!names.contains(ID) || !names.contains(QUEUE)) {
            throw file.mistake(
                    heading.getStartingLineNumber(),
                    "the heading needs both " + ID + " and " + QUEUE + ": restore them");
        }
        if (heading.getFields().stream().anyMatch(cell -> cell.startsWith(" ") && OWN.contains(cell.strip()))) {
            throw file.mistake(
                    heading.getStartingLineNumber(),
                    "spaces after the separators would become part of the values: remove them");
        }
        for (String name : names) {
            if (!name.isBlank() && names.indexOf(name) != names.lastIndexOf(name)) {
                throw file.mistake(heading.getStartingLineNumber(), "two columns are named " + name + ": remove one");
            }
        }
    }

    static long write(WaitingLetters stored, @Nullable String name, Writer out) throws IOException, SQLException {
        Set<String> columns = new LinkedHashSet<>();
        stored.forEach(name, letter -> columns.addAll(letter.row().keySet()));
        if (columns.stream().anyMatch(column -> OWN.stream().anyMatch(column::equalsIgnoreCase))) {
            throw new SetupException("A row has a column named like one of " + OWN + ": use --format jsonl");
        }
        // Without the mark, Excel would read the file in the machine's code page.
        out.write('\uFEFF');
        CsvWriter csv = CsvWriter.builder().build(out);
        csv.writeRecord(Stream.concat(OWN.stream(), columns.stream().map(SpreadsheetCells::guard))
                .toList());
        long count = stored.forEach(
                name,
                letter -> csv.writeRecord(Stream.concat(
                                Stream.of(
                                        letter.id(),
                                        SpreadsheetCells.guard(letter.name()),
                                        SpreadsheetCells.guard(problem(letter.fault()))),
                                columns.stream().map(column -> SpreadsheetCells.of(letter.row(), column)))
                        .toList()));
        csv.flush();
        return count;
    }

    private static String problem(DeadLetter.Fault fault) {
        String reason = fault.reason().isBlank() ? fault.message() : fault.reason();
        return ((fault.column() == null ? "" : fault.column() + ": ")
                        + reason.substring(0, Math.min(reason.length(), 400)))
                .replaceAll("[\\p{Cntrl}\\p{Cs} ]+", " ");
    }

    static void read(LetterFile file, LetterCorrection.Visitor visitor) throws IOException, SQLException {
        int above = 0;
        char separator;
        try (BufferedReader text = file.open()) {
            for (String line = text.readLine(); ; line = text.readLine(), above++) {
                if (line == null) {
                    throw file.mistake(1, "there is no heading with " + ID + ": start from a dead-letters export");
                }
                Matcher heading = HEADING.matcher(line);
                if (heading.find()) {
                    separator = Objects.toString(heading.group(2), Objects.toString(heading.group(1), ","))
                            .charAt(0);
                    break;
                }
            }
        }
        long line = above;
        try (BufferedReader text = file.open();
                CsvReader<CsvRecord> csv = CsvReader.builder()
                        .fieldSeparator(separator)
                        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                        .allowUnclosedQuote(false)
                        .skipEmptyLines(false)
                        .ofCsvRecord(text)) {
            csv.skipLines(above);
            Iterator<CsvRecord> records = csv.iterator();
            LetterCsv sheet = new LetterCsv(file, records.next());
            for (line++; records.hasNext(); ) {
                CsvRecord record = records.next();
                line = record.getStartingLineNumber()
                        + record.getFields().stream()
                                .mapToLong(cell -> (cell + ".").lines().count() - 1)
                                .sum();
                if (!record.getFields().stream().allMatch(String::isBlank)) {
                    visitor.visit(sheet.entry(record.getStartingLineNumber(), record.getFields()));
                }
            }
        } catch (CsvParseException e) {
            // Not the parser's message, which may quote the row.
            throw file.mistake(
                    line + 1,
                    "a quote is misplaced or not closed: put quotes around the whole cell, and double those in it");
        }
    }

    private LetterCorrection entry(long line, List<String> cells) {
        if (cells.size() != names.size()) {
            throw file.mistake(
                    line,
                    "it has " + cells.size() + " cells, but the heading has " + names.size()
                            + ": restore lost cells, and put quotes around a value that holds the separator");
        }
        return new LetterCorrection(
                line,
                SpreadsheetCells.unguard(cells.get(names.indexOf(QUEUE))),
                cells.get(names.indexOf(ID)).strip().toLowerCase(Locale.ROOT),
                stored -> values(line, cells, stored));
    }

    /** A column that the file lacks keeps its stored value. */
    private Map<String, @Nullable Object> values(long line, List<String> cells, Map<String, @Nullable Object> stored) {
        Map<String, @Nullable Object> row = new LinkedHashMap<>(stored);
        List<String> unnamed =
                stored.keySet().stream().filter(key -> !names.contains(key)).toList();
        for (int place = 0; place < names.size(); place++) {
            String name = names.get(place);
            String cell = cells.get(place);
            if (name.isBlank() && !cell.isBlank()) {
                throw file.mistake(line, "cell " + (place + 1) + " has no heading: name its column, or clear it");
            }
            if (name.isBlank() || OWN.contains(name)) {
                continue;
            }
            String column = stored.containsKey(name)
                    ? name
                    : Names.match(name.strip(), unnamed, key -> key).orElse(name);
            if (SpreadsheetCells.lostCharacters(cell, stored.get(column))) {
                throw file.mistake(
                        line,
                        "characters in " + column + " have turned into question marks: export again, and save the file"
                                + " as UTF-8 (\"CSV UTF-8\")");
            }
            SpreadsheetCells.apply(cell, row, column);
        }
        return row;
    }
}
