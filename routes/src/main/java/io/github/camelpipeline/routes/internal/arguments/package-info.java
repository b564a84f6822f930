/** What a user typed: database URLs, endpoint options and environment variables. */
@NullMarked
package io.github.camelpipeline.routes.internal.arguments;

import org.jspecify.annotations.NullMarked;
