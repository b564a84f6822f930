/** Data sources, pools and borrowed connections, and the choice of a dialect for them. */
@NullMarked
package io.github.camelpipeline.internal.database.connection;

import org.jspecify.annotations.NullMarked;
