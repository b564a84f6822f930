/** Gives each bad row to the route's own error handler. */
@NullMarked
package io.github.camelpipeline.internal.camel.error;

import org.jspecify.annotations.NullMarked;
