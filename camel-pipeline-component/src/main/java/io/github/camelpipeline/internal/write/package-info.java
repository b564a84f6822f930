/** Writes batches into a table. */
@NullMarked
package io.github.camelpipeline.internal.write;

import org.jspecify.annotations.NullMarked;
