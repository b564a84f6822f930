/** The H2 dialect, for version 2. */
@NullMarked
package io.github.camelpipeline.internal.database.h2;

import org.jspecify.annotations.NullMarked;
