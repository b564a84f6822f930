/** The tables and files that the library keeps for itself. */
@NullMarked
package io.github.camelpipeline.internal.storage;

import org.jspecify.annotations.NullMarked;
