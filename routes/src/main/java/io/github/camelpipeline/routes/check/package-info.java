/** Checks routes without moving any data. */
@NullMarked
package io.github.camelpipeline.routes.check;

import org.jspecify.annotations.NullMarked;
