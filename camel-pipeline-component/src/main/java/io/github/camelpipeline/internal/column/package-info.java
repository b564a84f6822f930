/** Columns that keep their values as the database sent them. */
@NullMarked
package io.github.camelpipeline.internal.column;

import org.jspecify.annotations.NullMarked;
