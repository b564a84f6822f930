/** What readers, steps and writers share: batches, their sources and destinations, and failed rows. */
@NullMarked
package io.github.camelpipeline.internal.batch;

import org.jspecify.annotations.NullMarked;
