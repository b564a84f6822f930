/** Following a store, as tuples or as permissions. */
@NullMarked
package io.github.camelpipeline.openfga.internal.read;

import org.jspecify.annotations.NullMarked;
