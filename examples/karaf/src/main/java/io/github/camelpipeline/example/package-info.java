/** An example application. */
@NullMarked
package io.github.camelpipeline.example;

import org.jspecify.annotations.NullMarked;
