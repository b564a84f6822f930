package io.github.camelpipeline;

import org.apache.camel.spi.Metadata;

/** The headers of the pipeline endpoints. They report; none changes what an endpoint does. */
public final class PipelineConstants {
    @Metadata(label = "consumer", javaType = "String", description = "The table that the rows come from.")
    public static final String TABLE = "CamelPipelineTable";

    @Metadata(
            javaType = "int",
            description = "The number of rows that were read into this batch, or from the writer's file.")
    public static final String ROW_COUNT = "CamelPipelineRowCount";

    @Metadata(label = "producer", javaType = "int", description = "The number of rows inserted.")
    public static final String INSERTED = "CamelPipelineInserted";

    @Metadata(label = "producer", javaType = "int", description = "The number of rows updated.")
    public static final String UPDATED = "CamelPipelineUpdated";

    @Metadata(label = "producer", javaType = "int", description = "The number of rows deleted.")
    public static final String DELETED = "CamelPipelineDeleted";

    @Metadata(javaType = "int", description = "The number of values that a columnSpec has cut, over all steps so far.")
    public static final String TRUNCATED = "CamelPipelineTruncated";

    @Metadata(label = "producer", javaType = "int", description = "The number of rows that the error handler took.")
    public static final String REJECTED = "CamelPipelineRejected";

    @Metadata(
            label = "consumer",
            javaType = "int",
            description = "The partition that the rows come from, where there are several.")
    public static final String PARTITION = "CamelPipelinePartition";

    @Metadata(
            label = "producer",
            javaType = "boolean",
            description = "Whether loadOnce left the file out, because the table has had it.")
    public static final String DUPLICATE = "CamelPipelineDuplicate";

    /** The number of rows for which a parallel step's queue had no room. */
    public static final String DROPPED = "CamelPipelineDropped";

    private PipelineConstants() {}
}
