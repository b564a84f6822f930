/** The queries of a reader, and the modes that need nothing more: full reads and flagged rows. */
@NullMarked
package io.github.camelpipeline.internal.read.query;

import org.jspecify.annotations.NullMarked;
