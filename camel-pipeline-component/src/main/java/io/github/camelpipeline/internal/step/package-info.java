/** What a step that works on whole batches tells about the rows that failed in it. */
@NullMarked
package io.github.camelpipeline.internal.step;

import org.jspecify.annotations.NullMarked;
