/** Tables, columns and their names, as a database describes and defines them. */
@NullMarked
package io.github.camelpipeline.internal.database.schema;

import org.jspecify.annotations.NullMarked;
