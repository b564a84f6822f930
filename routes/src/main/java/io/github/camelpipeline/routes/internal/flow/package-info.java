/** Routes as plain steps, for checks, diagrams and the page. Not API. */
@NullMarked
package io.github.camelpipeline.routes.internal.flow;

import org.jspecify.annotations.NullMarked;
