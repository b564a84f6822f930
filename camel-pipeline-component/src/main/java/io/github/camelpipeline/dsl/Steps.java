package io.github.camelpipeline.dsl;

/** Begins a step, which ends with {@link StepBuilder#in}: {@code .to(Steps.cleanse("tidy").text("email", t -> t.trim()).in(this))}. */
public final class Steps {
    private Steps() {}

    public static CleanseBuilder cleanse(String name) {
        return new CleanseBuilder(name);
    }

    public static ConvertBuilder convert(String name) {
        return new ConvertBuilder(name);
    }

    /** The key is one or more columns of the rows. */
    public static LookupBuilder lookup(String name, String... key) {
        return new LookupBuilder(name).option("key", StepBuilder.names(key));
    }

    public static TransformBuilder transform(String name) {
        return new TransformBuilder(name);
    }
}
