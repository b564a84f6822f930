/** Whole routes, ready to run: table copies and route files, and their checkpoints and dead letters. */
@NullMarked
package io.github.camelpipeline.routes;

import org.jspecify.annotations.NullMarked;
