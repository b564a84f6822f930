/** The transaction of a batch, and each step's share of it. */
@NullMarked
package io.github.camelpipeline.internal.transaction;

import org.jspecify.annotations.NullMarked;
