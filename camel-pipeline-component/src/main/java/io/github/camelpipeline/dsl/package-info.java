/** Typed builders for the row steps, for routes in Java. */
@NullMarked
package io.github.camelpipeline.dsl;

import org.jspecify.annotations.NullMarked;
