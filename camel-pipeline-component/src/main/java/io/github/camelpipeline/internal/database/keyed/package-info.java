/** Finds, updates and deletes rows by key, one by one or through a temporary table. */
@NullMarked
package io.github.camelpipeline.internal.database.keyed;

import org.jspecify.annotations.NullMarked;
