/** Checkpoints, their stores, and the protocol by which one moves together with a batch. */
@NullMarked
package io.github.camelpipeline.internal.checkpoint;

import org.jspecify.annotations.NullMarked;
