/** Reads a table in batches, and moves the checkpoint behind them. */
@NullMarked
package io.github.camelpipeline.internal.read;

import org.jspecify.annotations.NullMarked;
