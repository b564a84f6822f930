/** Stores dead letters, and hands them out for replay. */
@NullMarked
package io.github.camelpipeline.internal.deadletter;

import org.jspecify.annotations.NullMarked;
