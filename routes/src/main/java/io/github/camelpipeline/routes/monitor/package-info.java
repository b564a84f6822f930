/** Counts what pipelines do, and gives the figures to Micrometer. */
@NullMarked
package io.github.camelpipeline.routes.monitor;

import org.jspecify.annotations.NullMarked;
