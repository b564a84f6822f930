package io.github.camelpipeline.testing;

import io.github.camelpipeline.PipelineEvent;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;

/** Collects a context's pipeline events. */
public final class Events extends EventNotifierSupport {
    private final List<CamelEvent> events = new CopyOnWriteArrayList<>();

    public static Events of(CamelContext context) {
        Events events = new Events();
        context.getManagementStrategy().addEventNotifier(events);
        events.start();
        return events;
    }

    @Override
    public void notify(CamelEvent event) {
        events.add(event);
    }

    public <T extends PipelineEvent> List<T> all(Class<T> type) {
        return events.stream().filter(type::isInstance).map(type::cast).toList();
    }
}
