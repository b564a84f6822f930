/** The Camel endpoints, and the exceptions and events that routes see. */
@NullMarked
package io.github.camelpipeline;

import org.jspecify.annotations.NullMarked;
