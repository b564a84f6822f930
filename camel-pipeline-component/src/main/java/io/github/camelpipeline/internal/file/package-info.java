/** Reads rows from files and writes them to files. */
@NullMarked
package io.github.camelpipeline.internal.file;

import org.jspecify.annotations.NullMarked;
