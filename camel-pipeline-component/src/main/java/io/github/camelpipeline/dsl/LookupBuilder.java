package io.github.camelpipeline.dsl;

import io.github.camelpipeline.internal.value.Beans;
import io.github.camelpipeline.options.OnMiss;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Builds a {@code pipeline-lookup} step. */
public final class LookupBuilder extends ParallelBuilder<LookupBuilder> {
    LookupBuilder(String name) {
        super("pipeline-lookup", name);
    }

    @Override
    LookupBuilder self() {
        return this;
    }

    public LookupBuilder map(Map<?, ?> values) {
        return option("map", reference(values));
    }

    /** The function may return a {@code CompletionStage}. A key of several columns is a {@code List}. */
    public <K> LookupBuilder function(Class<K> keyType, Function<? super K, ? extends @Nullable Object> function) {
        Function<Object, @Nullable Object> untyped = key -> function.apply(keyType.cast(Beans.as(keyType, key)));
        return option("function", reference(untyped));
    }

    public LookupBuilder table(DataSource database, String table, String... tableKey) {
        return option("dataSource", database).option("table", table).option("tableKey", names(tableKey));
    }

    public LookupBuilder columns(String... columns) {
        return option("columns", names(columns));
    }

    public LookupBuilder into(String column) {
        return option("into", column);
    }

    public LookupBuilder rename(String column, String as) {
        return option("rename." + column, as);
    }

    public LookupBuilder onMiss(OnMiss onMiss) {
        return option("onMiss", onMiss);
    }

    public LookupBuilder orElse(String column, Object value) {
        return option("default." + column, value);
    }

    public LookupBuilder cache(int size, Duration expiry) {
        return option("cacheSize", size).option("cacheExpiry", expiry);
    }

    public LookupBuilder preload() {
        return option("preload", true);
    }
}
