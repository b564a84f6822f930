/** Camel's consumer for a source of batches: its polls, outages and restarts. */
@NullMarked
package io.github.camelpipeline.internal.camel.consumer;

import org.jspecify.annotations.NullMarked;
