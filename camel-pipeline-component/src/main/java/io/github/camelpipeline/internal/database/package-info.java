/** What differs between databases, behind a few small classes whose defaults are standard SQL. Knows no Camel. */
@NullMarked
package io.github.camelpipeline.internal.database;

import org.jspecify.annotations.NullMarked;
