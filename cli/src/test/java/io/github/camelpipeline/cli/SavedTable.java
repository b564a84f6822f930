package io.github.camelpipeline.cli;

import java.math.BigDecimal;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A random table, and a file of it as a person might save it. It shares no code with the reader. */
final class SavedTable {
    private static final List<List<String>> TEXTS = List.of(
            List.of("Ann", "Bo, Jr.", "Cy; Di", "say \"hi\"", "Zoë", "a|b", "two\nlines", "Eve"),
            List.of("Paid 5 Jan 2024", "Due 7 Feb 2024", "Sent 12 Mar 2023"),
            List.of("007", "0150", "01067"),
            List.of("10:00-12:00", "08:30-17:00"),
            List.of("1.2.3", "10.4.1", "2.10.11"),
            List.of("+49 30 1234", "+1 555 0100"),
            List.of("12 kg", "3 boxes", "5 May flowers"));
    private static final List<String> DATE_FORMS =
            List.of("yyyy-MM-dd", "dd.MM.yyyy", "dd/MM/yyyy", "M/d/yyyy", "d MMM yyyy", "EEE, MMMM d, yyyy");

    /** A column's name in the table and in the file, its SQL type, and its values as SQL shows them and as saved. */
    private record Field(String name, String label, String type, List<String> values, List<String> saved) {}

    private final Random random;
    private final List<Field> fields = new ArrayList<>();
    private final Map<String, String> truths = new LinkedHashMap<>();
    private final List<String> lines = new ArrayList<>();
    private final int size;
    private final char delimiter;
    private final boolean comma;
    private final boolean grouped;
    private final boolean quotesAll;
    private final boolean padded;
    private final String dateForm;

    SavedTable(long seed) {
        random = new Random(seed * 7919);
        size = pick(List.of(2, 3, 5, 12, 40, 260));
        delimiter = pick(List.of(',', ',', ';', '\t', '|'));
        comma = random.nextBoolean();
        grouped = random.nextBoolean();
        quotesAll = random.nextInt(5) == 0;
        padded = random.nextBoolean();
        dateForm = pick(DATE_FORMS);
        truths.put("decimalMark", comma ? "comma" : "point");
        truths.put("dateOrder", dateForm.startsWith("M/") ? "mdy" : "dmy");
        truths.put("delimiter", delimiter == '\t' ? "tab" : String.valueOf(delimiter));
        addFields();
        addLines();
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private void addFields() {
        List<String> ids =
                IntStream.rangeClosed(1, size).mapToObj(String::valueOf).toList();
        boolean unnamed = random.nextInt(5) == 0;
        fields.add(new Field(unnamed ? "column1" : "id", unnamed ? "" : "id", "BIGINT", ids, ids));
        for (int left = 1 + random.nextInt(4); left > 0; left--) {
            String label = pick(List.of("note", "Amount, net", "Größe (m)", "2023", "2024", "Q1", "day", "value"));
            long repeats =
                    fields.stream().filter(field -> field.label().equals(label)).count();
            fields.add(field(repeats == 0 ? label : label + "_" + (repeats + 1), label));
        }
    }

    private Field field(String name, String label) {
        int kind = random.nextInt(4);
        Field field = new Field(
                name,
                label,
                List.of("BIGINT", "NUMERIC(15, 2)", "DATE", "CHARACTER VARYING").get(kind),
                new ArrayList<>(),
                new ArrayList<>());
        List<String> texts = pick(TEXTS);
        DecimalFormat numbers = new DecimalFormat(
                (grouped ? "#,##0" : "0") + (kind == 1 ? ".00" : ""),
                DecimalFormatSymbols.getInstance(comma ? Locale.GERMANY : Locale.US));
        for (int row = 0; row < size; row++) {
            BigDecimal number =
                    BigDecimal.valueOf(random.nextInt(-20, pick(List.of(900, 90_000, 9_000_000))), kind == 1 ? 2 : 0);
            LocalDate date = LocalDate.of(2024, 1, 1).plusDays(random.nextInt(700));
            String text = pick(texts);
            boolean missing = row > 1 && random.nextInt(8) == 0;
            field.values().add(missing ? "null" : kind < 2 ? number.toString() : kind == 2 ? date.toString() : text);
            field.saved()
                    .add(
                            missing
                                    ? ""
                                    : kind < 2
                                            ? numbers.format(number)
                                            : kind == 2
                                                    ? date.format(DateTimeFormatter.ofPattern(dateForm, Locale.US))
                                                    : text);
        }
        return field;
    }

    private void addLines() {
        switch (random.nextInt(8)) {
            case 0 -> addNote("Sales of March");
            case 1 -> {
                addNote("Report for Ann, Bo, and Cy");
                addNote("");
            }
            case 2 -> {
                addNote("Account:", "Main");
                addNote("Balance:", comma ? "12,50" : "12.50");
                addNote("Printed:", "2024-05-31");
                addNote("");
            }
            case 3 -> lines.addAll(List.of("# Source: the shop, 2024", "# Unit: pieces"));
            default -> {}
        }
        truths.put("firstLine", String.valueOf(lines.size() + 1));
        add(fields.stream().map(Field::label));
        if (random.nextInt(8) == 0) {
            truths.put("skipLines", String.valueOf(lines.size() + 1));
            add(fields.stream().map(field -> field.type().startsWith("CHAR") ? "" : "unit"));
        }
        for (int row = 0; row < size; row++) {
            int place = row;
            add(fields.stream().map(field -> field.saved().get(place)));
        }
        addFooter();
    }

    private void addFooter() {
        int footer = 0;
        if (random.nextInt(5) == 0) {
            String word = pick(List.of("Total", "Summe", "Grand total:", "Altogether"));
            add(Stream.concat(
                    Stream.of(word),
                    fields.stream().skip(1).map(field -> field.type().matches("BIG.*|NUM.*") ? "999" : "")));
            footer++;
        }
        if (random.nextInt(6) == 0) {
            addNote("");
            addNote(pick(List.of("Source: the shop, and others", "All figures are estimates")));
            footer++;
        }
        if (footer > 0) {
            truths.put("footerLines", String.valueOf(footer));
        }
    }

    /** A spreadsheet pads such a line to the table's width; an editor does not. */
    private void addNote(String... cells) {
        if (padded) {
            add(Stream.concat(Stream.of(cells), Collections.nCopies(fields.size() - cells.length, "").stream()));
        } else {
            lines.add(cells.length == 1 ? cells[0] : cells[0] + delimiter + quoted(cells[1]));
        }
    }

    private void add(Stream<String> cells) {
        lines.add(cells.map(this::quoted).collect(Collectors.joining(String.valueOf(delimiter))));
    }

    private String quoted(String cell) {
        boolean needed = cell.indexOf(delimiter) >= 0 || cell.contains("\"") || cell.contains("\n");
        return needed || (quotesAll && !cell.isEmpty()) ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
    }

    String file() {
        String end = size % 2 == 0 ? "\r\n" : "\n";
        return String.join(end, lines) + end;
    }

    /** The value that each option would have to be given for this file. */
    Map<String, String> truths() {
        Map<String, String> all = new LinkedHashMap<>(truths);
        all.put(
                "fileColumns",
                fields.stream().map(field -> '"' + field.name() + '"').collect(Collectors.joining(",")));
        return all;
    }

    String definition() {
        return fields.stream()
                .map(field -> '"' + field.name() + "\" " + field.type())
                .collect(Collectors.joining(", "));
    }

    /** Each column's name in upper case and its type, and then the rows. */
    List<String> table() {
        return Stream.concat(
                        fields.stream()
                                .map(field -> field.name().toUpperCase(Locale.ROOT) + " "
                                        + field.type().replaceFirst("\\(.*", "")),
                        IntStream.range(0, size).mapToObj(row -> fields.stream()
                                .map(field -> field.values().get(row))
                                .collect(Collectors.joining(" "))))
                .toList();
    }
}
