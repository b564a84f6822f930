/** Plans a copy between tables and files, and turns it into the stages of a job. */
@NullMarked
package io.github.camelpipeline.routes.internal.copy;

import org.jspecify.annotations.NullMarked;
