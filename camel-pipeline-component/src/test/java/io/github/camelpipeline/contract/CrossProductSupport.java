package io.github.camelpipeline.contract;

import io.github.camelpipeline.testing.Engine;
import java.util.List;

/** Copies table t between databases that each test chooses, with bad rows set aside. */
abstract class CrossProductSupport extends DatabaseTestSupport {
    CrossProductSupport() {
        super(Engine.H2);
    }

    void between(Engine from, Engine to) {
        source.close();
        target.close();
        source = from.create();
        target = to.create();
        bind("source", source.dataSource());
        bind("target", target.dataSource());
    }

    void bind(String name, javax.sql.DataSource dataSource) {
        context.getRegistry().unbind(name);
        context.getRegistry().bind(name, dataSource);
    }

    void copySettingAside(String readerOptions, String writerOptions) throws Exception {
        runOnce(r -> r.from(fromT(readerOptions))
                .routeId("copy")
                .errorHandler(r.deadLetterChannel("pipeline-dead-letter:letters?dataSource=#target"))
                .to(toT("maxRejectRatio=1" + (writerOptions.isEmpty() ? "" : "&" + writerOptions))));
    }

    /** All that the target's dead letters say. */
    List<String> deadLetters() {
        return target.query("SELECT * FROM pipeline_dead_letter");
    }
}
