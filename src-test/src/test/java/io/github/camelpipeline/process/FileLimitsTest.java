package io.github.camelpipeline.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command in a small heap. */
class FileLimitsTest {
    private static final List<String> SMALL = List.of("-Xmx128m", "-XX:TieredStopAtLevel=1");

    @TempDir
    Path folder;

    private static void repeat(OutputStream out, String piece, int megabytes) throws IOException {
        byte[] block = piece.repeat((1 << 20) / piece.length()).getBytes(UTF_8);
        for (int left = megabytes; left > 0; left--) {
            out.write(block);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            a.csv.gz   | a,b~1,"   | x  | 200 | maxFieldSize
            a.csv.gz   | a,b~1,    | x, | 200 | maxColumns
            a.csv.gz   | a,b~1,2~  | ~  | 300 | maxUnpackedSize
            a.jsonl.gz | {"a":"    | x  | 200 | maxFieldSize
            a.xlsx     | <row><c>  | x  | 200 | maxFieldSize
            """)
    void inputPastALimitIsRefused(String name, String start, String piece, int megabytes, String option)
            throws Exception {
        OutputStream file = new BufferedOutputStream(Files.newOutputStream(folder.resolve(name)));
        try (OutputStream out = name.endsWith(".gz") ? new GZIPOutputStream(file) : new ZipOutputStream(file)) {
            if (out instanceof ZipOutputStream zip) {
                zip.putNextEntry(new ZipEntry("[Content_Types].xml"));
                zip.putNextEntry(new ZipEntry("xl/worksheets/sheet1.xml"));
            }
            out.write(start.replace('~', '\n').getBytes(UTF_8));
            repeat(out, piece.replace('~', '\n'), megabytes);
        }

        try (Cli cli = Cli.start(folder, SMALL, "copy", name, "out.csv")) {
            assertThat(cli.exitStatus()).isEqualTo(1);
            assertThat(cli.output()).contains("raise " + option).doesNotContain("OutOfMemory", "\tat ");
        }
        assertThat(folder.resolve("out.csv")).doesNotExist();
    }

    @Test
    void aDashIsStandardInputOrOutput() throws Exception {
        try (Cli cli = Cli.start(folder, "copy", "-", "-")) {
            cli.type("a;b\r\n1;x,y\r\n");
            cli.awaitSuccess();
            assertThat(cli.output()).startsWith("a,b\n1,\"x,y\"\n");
        }
    }
}
