/** Camel's route model in the terms of a pipeline, and pictures of it. */
@NullMarked
package io.github.camelpipeline.routes.flow;

import org.jspecify.annotations.NullMarked;
