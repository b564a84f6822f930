/** The one job behind every copy, replay and run: its stages and its counters. */
@NullMarked
package io.github.camelpipeline.routes.internal.job;

import org.jspecify.annotations.NullMarked;
