/** Writing and deleting tuples. */
@NullMarked
package io.github.camelpipeline.openfga.internal.write;

import org.jspecify.annotations.NullMarked;
