/** The dialect: what differs from one database to the next, with standard SQL as the default. */
@NullMarked
package io.github.camelpipeline.internal.database;

import org.jspecify.annotations.NullMarked;
