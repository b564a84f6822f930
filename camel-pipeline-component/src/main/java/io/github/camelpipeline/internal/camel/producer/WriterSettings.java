package io.github.camelpipeline.internal.camel.producer;

import io.github.camelpipeline.internal.write.TableWriter;
import io.github.camelpipeline.options.ErrorOptions;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.options.MappingOptions;
import io.github.camelpipeline.options.RecoveryOptions;
import java.util.function.Supplier;

/**
 * What a table's producer takes from its endpoint.
 *
 * @param table finds the database and the mapping's beans, which exist only once the route starts
 */
public record WriterSettings(
        Supplier<TableWriter.Setup> table,
        MappingOptions mapping,
        FileOptions files,
        ErrorOptions errors,
        RecoveryOptions recovery) {}
