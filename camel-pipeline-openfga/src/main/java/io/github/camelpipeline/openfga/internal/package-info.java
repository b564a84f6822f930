/** Calls to OpenFGA, and the feeds of its tuples and permissions. Not API. */
@NullMarked
package io.github.camelpipeline.openfga.internal;

import org.jspecify.annotations.NullMarked;
