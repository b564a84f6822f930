/** Decides whether a batch may commit, and lets SQL steps join it. */
@NullMarked
package io.github.camelpipeline.internal.camel.outcome;

import org.jspecify.annotations.NullMarked;
