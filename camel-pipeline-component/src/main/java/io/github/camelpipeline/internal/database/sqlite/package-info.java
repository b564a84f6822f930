/** The SQLite dialect, for version 3.37 and later. */
@NullMarked
package io.github.camelpipeline.internal.database.sqlite;

import org.jspecify.annotations.NullMarked;
