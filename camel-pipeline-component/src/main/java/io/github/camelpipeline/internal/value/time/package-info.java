/** Dates and times: their conversions and patterns. */
@NullMarked
package io.github.camelpipeline.internal.value.time;

import org.jspecify.annotations.NullMarked;
