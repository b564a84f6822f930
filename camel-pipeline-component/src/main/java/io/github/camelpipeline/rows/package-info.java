/** Batches of rows and their exact values. Knows neither Camel nor JDBC. */
@NullMarked
package io.github.camelpipeline.rows;

import org.jspecify.annotations.NullMarked;
