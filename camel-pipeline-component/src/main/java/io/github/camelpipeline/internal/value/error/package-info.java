/** The refusal of a single value, which every conversion shares. */
@NullMarked
package io.github.camelpipeline.internal.value.error;

import org.jspecify.annotations.NullMarked;
