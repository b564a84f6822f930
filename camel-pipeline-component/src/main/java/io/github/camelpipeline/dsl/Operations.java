package io.github.camelpipeline.dsl;

import io.github.camelpipeline.internal.step.Call;
import io.github.camelpipeline.internal.value.Conversions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Collects the cleansing operations for one column. */
abstract class Operations {
    private final List<Call> calls = new ArrayList<>();

    <T extends Operations> T add(T self, String name, Object... arguments) {
        calls.add(
                new Call(name, Arrays.stream(arguments).map(Conversions::toText).toList()));
        return self;
    }

    @Override
    public String toString() {
        return calls.stream().map(Call::toString).collect(Collectors.joining(","));
    }
}
