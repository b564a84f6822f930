package io.github.camelpipeline.rows;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Names the column for a record's component or a bean's property, on its field or its getter. */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD})
public @interface PipelineColumn {
    /** The column's name; the property's own if it is empty. */
    String value() default "";

    /** Whether the property becomes no column at all. */
    boolean ignore() default false;
}
