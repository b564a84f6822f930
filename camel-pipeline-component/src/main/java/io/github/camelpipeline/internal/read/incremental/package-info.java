/** Reads the rows beyond a cursor, and waits for those that commit late. */
@NullMarked
package io.github.camelpipeline.internal.read.incremental;

import org.jspecify.annotations.NullMarked;
