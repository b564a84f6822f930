package io.github.camelpipeline.openfga.internal;

import io.github.camelpipeline.internal.read.mirror.DeliveredRows;
import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.permissions.Model;
import io.github.camelpipeline.openfga.internal.permissions.Permission;
import io.github.camelpipeline.openfga.internal.permissions.Permissions;
import io.github.camelpipeline.openfga.internal.permissions.Question;
import io.github.camelpipeline.rows.RowKind;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who has a relation to each object. It builds from a snapshot, follows the changes, and always revokes before it grants. */
public final class PermissionFeed implements Feed {
    private record State(Model model, Permissions permissions, ChangeLog log) {}

    private final Store store;
    private final Supplier<Model> models;
    private final Question question;
    private final Duration overlap;
    private @Nullable State state;

    public PermissionFeed(Store store, Supplier<Model> models, Question question, Duration overlap) {
        this.store = store;
        this.models = models;
        this.question = question;
        this.overlap = overlap;
        store.requireModel();
        Permissions.verify(models.get(), question);
    }

    @Override
    public String cursor() {
        return "permissions " + question.type() + "#" + question.relation();
    }

    @Override
    public List<String> columns() {
        return Permission.COLUMNS;
    }

    @Override
    public List<@Nullable String> row(DeliveredRows.Change change) {
        List<String> key = change.key();
        return new Permission(
                        key.get(0), key.get(1), key.get(2), change.detail().isEmpty() ? null : change.detail())
                .row(question);
    }

    private static DeliveredRows.Change granted(Permission row) {
        return new DeliveredRows.Change(
                RowKind.INSERT,
                List.of(row.userType(), row.userId(), row.objectId()),
                Objects.toString(row.exceptIds(), ""));
    }

    private static DeliveredRows.Change revoked(Permission row) {
        return new DeliveredRows.Change(RowKind.DELETE, granted(row).key(), "");
    }

    @Override
    public Update next(DeliveredRows mirror) throws SQLException {
        State current = state;
        if (current != null) {
            // The model is read second, so that the watermark holds for it too. A failure there must not lose the
            // changes.
            apply(current.log().next(), current.permissions());
            if (current.model().equals(models.get())) {
                state = null;
                Permissions.Difference difference = current.permissions().update();
                state = current;
                return new Update(
                        inTurn(
                                difference.revoked().map(PermissionFeed::revoked),
                                difference.granted().map(PermissionFeed::granted)),
                        current.log()::watermark);
            }
            state = null;
            current = null;
        }
        return rebuild(mirror);
    }

    private Update rebuild(DeliveredRows mirror) throws SQLException {
        Instant began = store.now();
        Model model = models.get();
        Permissions permissions = new Permissions(model, question);
        ChangeLog log = new ChangeLog(store, null, overlap, began);
        store.tuples().forEach(stored -> permissions.set(stored.tuple(), !stored.conditional()));
        apply(log.next(), permissions);
        permissions.update();
        DeliveredRows.Known known = mirror.known();
        permissions.all().map(PermissionFeed::granted).forEach(known::keep);
        Update update = new Update(
                inTurn(
                        known.rest().stream(),
                        permissions.all().map(PermissionFeed::granted).filter(known::isNews)),
                log::watermark);
        state = new State(model, permissions, log);
        return update;
    }

    /** No relation that we follow allows a condition, so a tuple that has one is invalid. */
    private static void apply(Map<Tuple, Optional<Store.Stored>> changes, Permissions permissions) {
        changes.forEach((tuple, stored) ->
                permissions.set(tuple, stored.isPresent() && !stored.get().conditional()));
    }

    private static Iterator<DeliveredRows.Change> inTurn(
            Stream<DeliveredRows.Change> revoked, Stream<DeliveredRows.Change> granted) {
        return Stream.concat(revoked, granted).iterator();
    }

    @Override
    public void forget(boolean whole) {
        state = null;
    }
}
