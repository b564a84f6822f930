package io.github.camelpipeline.internal.file;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;

/**
 * Text with backslash escapes, as MySQL and PostgreSQL write it. The CSV parser knows none, so each escaped character
 * passes it as a stand-in, which {@link #restore} turns back.
 */
final class Backslashes extends Reader {
    static final String HINT = ". If a backslash escapes the next character, set backslashEscapes=true";

    /** Unicode keeps the code points from here on for a program's own use. */
    private static final char FIRST_STAND_IN = '\uFDD0';

    private final Reader source;
    private final String escaped;
    private int waiting = -1;

    Backslashes(Reader source, CsvLines.Style style) {
        this.source = new BufferedReader(source);
        this.escaped = escaped(style);
    }

    private static String escaped(CsvLines.Style style) {
        return "\n\r\t\\" + style.delimiter() + style.quote();
    }

    static String restore(String field, CsvLines.Style style) {
        String escaped = escaped(style);
        String text = field;
        for (int at = 0; at < escaped.length(); at++) {
            text = text.replace((char) (FIRST_STAND_IN + at), escaped.charAt(at));
        }
        return text;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        for (int count = 0; count < length; count++) {
            int next = nextCharacter();
            if (next < 0) {
                return count == 0 ? -1 : count;
            }
            into[offset + count] = (char) next;
        }
        return length;
    }

    private int nextCharacter() throws IOException {
        int next = waiting >= 0 ? waiting : source.read();
        waiting = -1;
        if (next != '\\') {
            return next;
        }
        int after = source.read();
        int place = Math.max("nrt".indexOf(after), escaped.indexOf(after));
        if (place >= 0) {
            return FIRST_STAND_IN + place;
        }
        waiting = after;
        return next;
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
