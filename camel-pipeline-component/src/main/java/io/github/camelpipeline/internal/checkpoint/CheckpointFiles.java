package io.github.camelpipeline.internal.checkpoint;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.camelpipeline.internal.storage.SyncedFiles;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.value.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Optional;

/** Checkpoints as JSON files, each replaced atomically and synced. They move after the rows have committed. */
public final class CheckpointFiles implements CheckpointStore {

    private final Path folder;

    public CheckpointFiles(Path folder) {
        this.folder = folder.toAbsolutePath();
    }

    @Override
    public Optional<Checkpoint> load(String name) {
        Path file = file(name, ".json");
        try {
            if (Files.notExists(file)) {
                return Optional.empty();
            }
            String json = Files.readString(file);
            JsonNode stored = Json.MAPPER.readTree(json);
            return Optional.of(Checkpoint.parse(
                    file.toString(),
                    name,
                    stored.path("format").asInt(),
                    stored.path("revision").asText(),
                    json));
        } catch (JsonProcessingException e) {
            throw Checkpoint.damaged(file.toString(), name, e);
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    @Override
    public Checkpoint loadOrCreate(Checkpoint start) {
        return load(start.name())
                .orElseGet(() -> locked(start.name(), () -> load(start.name()).orElseGet(() -> write(start))));
    }

    @Override
    public boolean delete(String name) {
        return locked(name, () -> file(name, ".json").toFile().delete());
    }

    @Override
    public BatchScope begin() {
        return BatchScope.withoutDatabase();
    }

    @Override
    public boolean claim(BatchScope scope, Checkpoint from) {
        return isCurrent(from);
    }

    @Override
    public boolean commit(BatchScope scope, Checkpoint from, Checkpoint to) throws SQLException {
        scope.commit();
        return locked(from.name(), () -> {
            boolean current = isCurrent(from);
            if (current) {
                write(to);
            }
            return current;
        });
    }

    private boolean isCurrent(Checkpoint seen) {
        return load(seen.name())
                .filter(stored -> stored.revision().equals(seen.revision()))
                .isPresent();
    }

    private Checkpoint write(Checkpoint checkpoint) {
        ObjectNode json = Json.MAPPER
                .createObjectNode()
                .put("format", Checkpoint.FORMAT)
                .put("name", checkpoint.name())
                .put("revision", checkpoint.revision());
        json.setAll(checkpoint.state());
        try {
            SyncedFiles.replace(
                    file(checkpoint.name(), ".json"),
                    out -> out.write((json.toPrettyString() + "\n").getBytes(StandardCharsets.UTF_8)));
            return checkpoint;
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    private <T> T locked(String name, SyncedFiles.Locked<T> work) {
        try {
            return SyncedFiles.locked(file(name, ".lock"), work);
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    /** The file of a checkpoint, or with another ending one that goes with it. */
    public Path file(String name, String ending) {
        return folder.resolve(URLEncoder.encode(name, StandardCharsets.UTF_8).replace("*", "%2A") + ending);
    }

    private UncheckedIOException unusable(IOException cause) {
        return new UncheckedIOException(
                "Cannot keep checkpoints in " + folder + " (" + cause + "): check checkpointDirectory", cause);
    }
}
