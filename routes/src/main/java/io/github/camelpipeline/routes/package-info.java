/** Whole routes, ready to run: table copies and route files, and their checkpoints. */
@NullMarked
package io.github.camelpipeline.routes;

import org.jspecify.annotations.NullMarked;
