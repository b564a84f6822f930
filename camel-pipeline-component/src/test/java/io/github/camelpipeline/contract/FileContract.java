package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.testing.Engine;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

abstract class FileContract extends DatabaseTestSupport {
    FileContract(Engine engine) {
        super(engine);
    }

    @Test
    void aFileIsOneTransactionAndLoadsOnce() throws Exception {
        target.execute("CREATE TABLE t (id BIGINT, v VARCHAR(5))");
        String writer = "batchSize=2&loadOnce=true";
        String file = "id;v\n1;007\n2;\n3;\"\"\n";

        assertThat(failureOf(() -> write(writer, file + "4;too long\n5;x;y\n"))).contains("line");
        assertThat(target.count("t")).isZero();
        assertThat(write(writer, file).getHeader(PipelineConstants.DUPLICATE)).isEqualTo(false);
        assertThat(write(writer, file).getHeader(PipelineConstants.DUPLICATE)).isEqualTo(true);
        assertThat(target.query("SELECT id, v FROM t ORDER BY id")).containsExactly("1|007", "2|<null>", "3|");
    }

    @Test
    void twoDeliveriesAtOnceLoadOnce() throws Exception {
        target.execute("CREATE TABLE t (id BIGINT)");
        routes(r -> r.from("direct:in").to(toT("loadOnce=true")));
        String file =
                LongStream.rangeClosed(1, 500).mapToObj(id -> id + "\n").collect(Collectors.joining("", "id\n", ""));

        Stream.generate(() -> template.asyncRequestBody("direct:in", file))
                .limit(3)
                .toList()
                .forEach(CompletableFuture::join);

        assertThat(targetIds()).isEqualTo(range(1, 500));
    }
}
