package io.github.camelpipeline.internal.read.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.rows.Rows;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** Holds the fast ways of printing to the text on which stored hashes depend. */
class FingerprintsTest {
    private static final List<String> TEXTS =
            List.of("", "plain", "a\"b", "a\\b", "tab\t", "\u007f", "größe", "😀", "half \ud83d", "x".repeat(70_000));

    private final Fingerprints fingerprints = new Fingerprints();

    @Test
    void aValueIsHashedAsItsToString() throws Exception {
        List<Object> values = new ArrayList<>(TEXTS);
        values.addAll(List.of(0, -1, 9, 10, -10, Integer.MIN_VALUE, Long.MIN_VALUE, Long.MAX_VALUE, true, 1.5e300));
        values.addAll(List.of(new BigDecimal("1E+3"), new UUID(1, -1), LocalDate.MAX, LocalDateTime.MIN));
        for (int year : new int[] {-1, 0, 1, 999, 2024, 9999, 10_000}) {
            LocalDate date = LocalDate.of(year, 2, 3);
            values.add(date);
            for (int nanos : new int[] {0, 1, 1000, 1_000_000, 120_000_000, 123_450_000, 999_999_999}) {
                values.add(date.atTime(0, 0, 0, nanos));
                values.add(date.atTime(23, 5, 9, nanos));
            }
        }
        for (Object value : values) {
            String text = value.toString();
            assertThat(fingerprints.ofRow(Rows.of(List.of(Map.of("größe", value))), 0))
                    .as(text)
                    .isEqualTo(hashOf("größe=" + text.length() + ":" + text).high() | 1);
        }
    }

    @Test
    void eachRowIsHashedUnderItsOwnColumns() throws Exception {
        assertThat(fingerprints.ofRow(Rows.of(List.of(Map.of("a", new byte[] {1, -1}))), 0))
                .isEqualTo(hashOf("a=6:0x01ff").high() | 1);
        assertThat(fingerprints.ofRow(Rows.of(List.of(Collections.singletonMap("b", null))), 0))
                .isEqualTo(hashOf("b-").high() | 1);
    }

    @Test
    void aKeyIsHashedByItsPartsAndStoredAsJson() throws Exception {
        for (String text : TEXTS) {
            List<String> key = List.of("7", text);
            assertThat(fingerprints.ofKey(key)).isEqualTo(hashOf("1:7" + text.length() + ":" + text));
            assertThat(Json.asciiTexts(key)).isEqualTo(Json.ascii(key));
        }
    }

    private static Fingerprint hashOf(String text) throws Exception {
        ByteBuffer hash = ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        return new Fingerprint(hash.getLong(), hash.getLong());
    }
}
