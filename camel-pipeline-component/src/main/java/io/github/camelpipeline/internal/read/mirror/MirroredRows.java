package io.github.camelpipeline.internal.read.mirror;

import io.github.camelpipeline.internal.read.query.Fingerprint;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.rows.Row;
import io.github.camelpipeline.rows.RowKind;
import java.util.List;
import java.util.Map;

/**
 * Where a mirror keeps the hashes of its rows. A dead letter notes that, and which state of its row it has, so that
 * {@link OvertakenLetters} can tell later whether the mirror has sent another.
 *
 * @param checkpointTable empty if the hashes are in a file
 */
public record MirroredRows(String checkpointTable, String checkpoint) {
    /** The letter's header: a JSON list of the checkpoint's table and name, the hash of the key, and that of the row. */
    static final String HEADER = "CamelPipelineMirroredRow";

    /** The headers for the letter of a row, which may have passed any steps since it was read with this key. */
    public Map<String, String> versionOf(List<String> key, Row row) {
        if (!(row.origin().values() instanceof Row read)) {
            return Map.of();
        }
        boolean deleted = row.toRows().hasKinds() && row.kind() == RowKind.DELETE;
        long hash = deleted ? HashIndex.MISSING : Fingerprint.ofRow(read.toRows(), 0);
        return Map.of(
                HEADER,
                Json.ascii(List.of(
                        checkpointTable, checkpoint, Fingerprint.ofKey(key).hex(), String.valueOf(hash))));
    }
}
