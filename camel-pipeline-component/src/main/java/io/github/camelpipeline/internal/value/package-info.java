/** Exact conversions between values, and their JSON forms. */
@NullMarked
package io.github.camelpipeline.internal.value;

import org.jspecify.annotations.NullMarked;
