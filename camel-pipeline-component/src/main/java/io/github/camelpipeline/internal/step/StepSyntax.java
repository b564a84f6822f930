package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.rows.ValueType;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads and checks the options of steps without running one, for tools that examine or write routes. */
public final class StepSyntax {
    private StepSyntax() {}

    /** Each column's operations, from the {@code column.NAME} options and the {@code columns} list. */
    public static Map<String, Object> operations(Map<String, ?> single, @Nullable String list) {
        return ColumnStep.merged(single, list);
    }

    /** Throws what a cleanse step with these operations would throw as it starts. */
    public static void checkCleanse(Map<String, Object> operations, @Nullable ZoneId zone) {
        new ColumnStep(operations, new Cleansing(zone)::compile);
    }

    /** Throws what a convert step with these operations would throw as it starts. Beans are not looked up. */
    public static void checkConvert(
            Map<String, Object> operations, String locale, Function<String, @Nullable Class<?>> classes) {
        new ColumnStep(operations, new Converting(locale, bean -> Function.identity(), classes)::compile);
    }

    /** The type that the conversion with this name gives, if its name alone tells. */
    public static Optional<ValueType> typeOfConversion(String name) {
        return Converting.typeOf(name);
    }

    /** The columns that a {@code columnSpec} option names. Throws if the option is malformed. */
    public static List<String> columnsOfSpec(@Nullable String option) {
        return new ColumnSpecs(option, false).columns();
    }
}
