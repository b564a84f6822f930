/** Reads a table pass by pass, in the mode that its options choose. */
@NullMarked
package io.github.camelpipeline.internal.read;

import org.jspecify.annotations.NullMarked;
