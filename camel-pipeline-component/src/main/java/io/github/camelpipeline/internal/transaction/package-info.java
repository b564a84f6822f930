/** The transaction that a batch's rows and its checkpoint share. */
@NullMarked
package io.github.camelpipeline.internal.transaction;

import org.jspecify.annotations.NullMarked;
