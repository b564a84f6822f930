/** Reads a database's own record of changes. */
@NullMarked
package io.github.camelpipeline.internal.read.changes;

import org.jspecify.annotations.NullMarked;
