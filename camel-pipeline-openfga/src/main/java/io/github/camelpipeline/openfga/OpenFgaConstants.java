package io.github.camelpipeline.openfga;

import io.github.camelpipeline.internal.batch.Source;
import org.apache.camel.spi.Metadata;

/** The headers of the OpenFGA endpoint. */
public final class OpenFgaConstants {
    @Metadata(
            label = "consumer",
            javaType = "java.time.Instant",
            description =
                    "The time up to which the rows are current once this batch has committed. The first snapshot has it only on its last batch.")
    public static final String WATERMARK = Source.WATERMARK;

    private OpenFgaConstants() {}
}
