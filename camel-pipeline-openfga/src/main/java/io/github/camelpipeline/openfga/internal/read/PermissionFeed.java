package io.github.camelpipeline.openfga.internal.read;

import io.github.camelpipeline.internal.read.mirror.DeliveredRows;
import io.github.camelpipeline.openfga.internal.model.Model;
import io.github.camelpipeline.openfga.internal.model.Standing;
import io.github.camelpipeline.openfga.internal.permissions.Permission;
import io.github.camelpipeline.openfga.internal.permissions.Permissions;
import io.github.camelpipeline.openfga.internal.permissions.Question;
import io.github.camelpipeline.openfga.internal.server.Store;
import io.github.camelpipeline.openfga.internal.server.StoredTuple;
import io.github.camelpipeline.rows.RowKind;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who has a relation to each object. It builds from a snapshot, follows the changes, and always revokes before it grants. */
public final class PermissionFeed implements Feed {
    /** Until it has been compared with the delivered rows, its differences do not tell what to emit. */
    private record State(Model model, Permissions permissions, ChangeLog log, boolean compared) {}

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
    public List<String> key() {
        return Permission.COLUMNS.subList(0, Permission.COLUMNS.size() - 1);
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
        State current = caughtUp();
        // After a failure from here on, the permissions no longer match what was delivered.
        state = null;
        Permissions.Difference difference = current.permissions().update();
        Update update = current.compared()
                ? new Update(
                        inTurn(
                                difference.revoked().map(PermissionFeed::revoked),
                                difference.granted().map(PermissionFeed::granted)),
                        false,
                        current.log()::position)
                : compare(current, mirror);
        state = new State(current.model(), current.permissions(), current.log(), true);
        return update;
    }

    /** The model is read after the changes, so that the watermark holds for it too. The changes wait if that fails. */
    private State caughtUp() {
        while (true) {
            State current = state != null ? state : snapshot();
            state = current;
            follow(current);
            if (current.model().equals(models.get())) {
                return current;
            }
            state = null;
        }
    }

    private State snapshot() {
        Position before = ChangeLog.beforeSnapshot(store, "permissions", overlap);
        Model model = models.get();
        Permissions permissions = new Permissions(model, question);
        store.pages()
                .forEachRemaining(page -> page.forEach(stored ->
                        permissions.set(stored.tuple(), model.standing(stored.tuple(), stored.conditionName()))));
        return new State(model, permissions, ChangeLog.afterSnapshot(store, null, overlap, before), false);
    }

    /** Compares a snapshot, and what has changed since it began, with the delivered rows. */
    private static Update compare(State fresh, DeliveredRows mirror) throws SQLException {
        Permissions permissions = fresh.permissions();
        DeliveredRows.Known known = mirror.known();
        permissions.all().map(PermissionFeed::granted).forEach(known::keep);
        return new Update(
                inTurn(
                        known.rest().stream(),
                        permissions.all().map(PermissionFeed::granted).filter(known::isNews)),
                true,
                fresh.log()::position);
    }

    private static void follow(State state) {
        Model model = state.model();
        state.log()
                .next((tuple, stored) -> state.permissions().holds(tuple, standing(model, stored)))
                .forEach((tuple, stored) -> state.permissions().set(tuple, standing(model, stored)));
    }

    private static Standing standing(Model model, Optional<StoredTuple> stored) {
        return stored.map(found -> model.standing(found.tuple(), found.conditionName()))
                .orElse(Standing.NONE);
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
