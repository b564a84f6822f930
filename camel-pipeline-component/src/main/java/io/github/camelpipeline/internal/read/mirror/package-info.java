/** Finds updates and deletes by comparing each row with the stored hash of the last one delivered. */
@NullMarked
package io.github.camelpipeline.internal.read.mirror;

import org.jspecify.annotations.NullMarked;
