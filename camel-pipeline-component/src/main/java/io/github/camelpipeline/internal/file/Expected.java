package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * What the rows' destination tells about a file's columns.
 *
 * @param names those that a header may have
 * @param strict whether a header must have one of them
 * @param inOrder those of a file without a header
 * @param target the column that a field fills, unless the user's own options convert it
 */
public record Expected(
        Collection<String> names,
        boolean strict,
        List<String> inOrder,
        Function<String, Optional<TableColumn>> target) {
    public static final Expected NOTHING = new Expected(List.of(), false, List.of(), name -> Optional.empty());

    public Expected inOrder(List<String> columns) {
        return new Expected(names, strict, columns, target);
    }

    Set<String> simplified() {
        return names.stream().map(Header::simplified).collect(Collectors.toSet());
    }

    /** The expected name that a file means by this one, whatever its case and spacing; else the name itself. */
    public String spelling(String name) {
        if (names.stream().anyMatch(name::equalsIgnoreCase)) {
            return name;
        }
        String simple = Header.simplified(name);
        List<String> alike = names.stream()
                .filter(known -> Header.simplified(known).equals(simple))
                .toList();
        return !alike.isEmpty() && !simple.isEmpty() && alike.stream().allMatch(alike.get(0)::equalsIgnoreCase)
                ? alike.get(0)
                : name;
    }
}
