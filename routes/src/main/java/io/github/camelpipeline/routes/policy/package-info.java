/** Policies for bad rows, which become Camel's own route configuration. */
@NullMarked
package io.github.camelpipeline.routes.policy;

import org.jspecify.annotations.NullMarked;
