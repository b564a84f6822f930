/** The page at {@code /pipelines}. */
@NullMarked
package io.github.camelpipeline.routes.web;

import org.jspecify.annotations.NullMarked;
