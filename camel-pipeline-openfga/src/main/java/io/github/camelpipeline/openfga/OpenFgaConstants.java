package io.github.camelpipeline.openfga;

import io.github.camelpipeline.internal.batch.Source;
import org.apache.camel.spi.Metadata;

/** The headers of the OpenFGA endpoint. */
public final class OpenFgaConstants {
    @Metadata(
            label = "consumer",
            javaType = "java.time.Instant",
            description =
                    "Once this batch has committed, the rows reflect every change that committed before this time, by the server's clock. The first snapshot has it only on its last batch.")
    public static final String WATERMARK = Source.WATERMARK;

    private OpenFgaConstants() {}
}
