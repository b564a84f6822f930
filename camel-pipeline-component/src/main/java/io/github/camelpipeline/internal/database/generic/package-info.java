/** The dialect for any JDBC driver that has none of its own. */
@NullMarked
package io.github.camelpipeline.internal.database.generic;

import org.jspecify.annotations.NullMarked;
