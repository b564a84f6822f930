/** The options of the endpoints, grouped by what they govern. */
@NullMarked
package io.github.camelpipeline.options;

import org.jspecify.annotations.NullMarked;
