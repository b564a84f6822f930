package io.github.camelpipeline.routes.internal.letters;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.deadletter.LetterJson;
import io.github.camelpipeline.routes.OptionException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;

/** An export as it comes back from an editor or a spreadsheet. Its content tells its encoding and format. */
final class LetterFile {
    private final Path path;

    LetterFile(Path path) {
        if (!Files.isRegularFile(path)) {
            throw new OptionException("There is no file " + path + ": correct --file");
        }
        this.path = path;
    }

    void read(LetterCorrection.Visitor visitor) throws IOException, SQLException {
        try {
            String first;
            try (BufferedReader text = open()) {
                first = text.readLine();
                while (first != null && first.isBlank()) {
                    first = text.readLine();
                }
            }
            if (first == null || first.stripLeading().startsWith("{")) {
                readJsonLines(visitor);
            } else {
                LetterCsv.read(this, visitor);
            }
        } catch (CharacterCodingException e) {
            throw undecodable();
        } catch (UncheckedIOException e) {
            throw e.getCause() instanceof CharacterCodingException ? undecodable() : e;
        }
    }

    private void readJsonLines(LetterCorrection.Visitor visitor) throws IOException, SQLException {
        try (BufferedReader text = open()) {
            long number = 0;
            for (String line = text.readLine(); line != null; line = text.readLine()) {
                number++;
                if (!line.isBlank()) {
                    DeadLetter letter = LetterJson.read(line, "line " + number + " of " + path);
                    visitor.visit(new LetterCorrection(number, letter.name(), letter.id(), stored -> letter.row()));
                }
            }
        }
    }

    /** The text after any byte-order mark. Bytes that do not fit the encoding fail, as a guess could alter values. */
    BufferedReader open() throws IOException {
        BufferedReader text = new BufferedReader(
                new InputStreamReader(Files.newInputStream(path), charset().newDecoder()));
        try {
            text.mark(1);
            if (text.read() != '\uFEFF') {
                text.reset();
            }
            return text;
        } catch (IOException e) {
            text.close();
            throw e;
        }
    }

    private Charset charset() throws IOException {
        try (InputStream bytes = Files.newInputStream(path)) {
            int first = bytes.read();
            int second = bytes.read();
            if ((first == 0xFF && second == 0xFE) || second == 0) {
                return StandardCharsets.UTF_16LE;
            }
            return (first == 0xFE && second == 0xFF) || first == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
        }
    }

    /** Finds the bad line by reading again leniently, since the strict decoder reads ahead and fails too early. */
    private SetupException undecodable() throws IOException {
        try (BufferedReader text = new BufferedReader(new InputStreamReader(Files.newInputStream(path), charset()))) {
            long good =
                    text.lines().takeWhile(line -> line.indexOf('\uFFFD') < 0).count();
            return mistake(good + 1, "the text is not " + charset() + ": save the file as UTF-8 (\"CSV UTF-8\")");
        }
    }

    SetupException mistake(long line, String problem) {
        return new SetupException("Line " + line + " of " + path + ": " + problem);
    }
}
