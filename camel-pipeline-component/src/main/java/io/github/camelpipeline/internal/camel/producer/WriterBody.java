package io.github.camelpipeline.internal.camel.producer;

import io.github.camelpipeline.internal.camel.outcome.OnceOnlyBodies;
import io.github.camelpipeline.internal.value.Beans;
import io.github.camelpipeline.internal.value.RowsReader;
import io.github.camelpipeline.rows.Origin;
import io.github.camelpipeline.rows.Rows;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.camel.Message;

/** The rows of a writer's message, and the beans that they were made from, if any. */
record WriterBody(Rows rows, List<?> beans, Set<String> namedFields) {

    /** Properties that the mapping names are taken under their own names, whatever their annotations say. */
    static WriterBody of(Message message, Set<String> namedFields) throws Exception {
        Object body = message.getBody();
        boolean many = (body instanceof Collection && !(body instanceof Rows)) || body instanceof Object[];
        if (body != null
                && (many
                        || (!FileBodies.isContent(body)
                                && !(body instanceof Iterator)
                                && Beans.isBean(body.getClass())))) {
            List<?> items = RowsReader.items(body);
            boolean beans = items.stream().allMatch(item -> item != null && Beans.isBean(item.getClass()));
            return new WriterBody(RowsReader.read(items, namedFields), beans ? items : List.of(), namedFields);
        }
        if (body != null && OnceOnlyBodies.isOne(body)) {
            message.setBody(OnceOnlyBodies.rowsOf(body, () -> message.getMandatoryBody(Rows.class)));
        }
        Rows rows = message.getMandatoryBody(Rows.class);
        return new WriterBody(rows, List.of(), namedFields);
    }

    /** Sets generated values in the beans that the written rows came from; false if some cannot take them. */
    boolean fillBeans(Rows written, List<String> fields) {

        boolean all = !beans.isEmpty();
        for (int row = 0; row < written.size() && !beans.isEmpty(); row++) {
            Origin origin = written.origin(row);
            int place = (int) origin.line() - 1;
            // A hook may have put rows of its own making in their place.
            boolean ours = place >= 0 && place < beans.size() && origin.values().equals(rows.get(place));
            for (String field : fields) {
                all &= ours
                        && Beans.write(
                                beans.get(place),
                                namedFields,
                                field,
                                written.get(row).get(field));
            }
        }
        return all;
    }
}
