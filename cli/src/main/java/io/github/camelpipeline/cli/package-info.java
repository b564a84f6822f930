/** The pipeline command: arguments, messages and exit statuses around the routes module. */
@NullMarked
package io.github.camelpipeline.cli;

import org.jspecify.annotations.NullMarked;
