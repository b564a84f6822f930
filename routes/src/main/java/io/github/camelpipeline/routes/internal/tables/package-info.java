/** Lists the tables of a database, and the foreign keys between them. */
@NullMarked
package io.github.camelpipeline.routes.internal.tables;

import org.jspecify.annotations.NullMarked;
