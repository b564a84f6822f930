/** Rows that were set aside. Knows neither Camel nor JDBC. */
@NullMarked
package io.github.camelpipeline.deadletter;

import org.jspecify.annotations.NullMarked;
