/** Rows as tuples. */
@NullMarked
package io.github.camelpipeline.openfga.internal.rows;

import org.jspecify.annotations.NullMarked;
