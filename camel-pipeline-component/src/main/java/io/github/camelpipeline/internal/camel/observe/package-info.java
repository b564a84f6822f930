/** Tells what happened to rows: events, lineage, trails and the reports for traces. */
@NullMarked
package io.github.camelpipeline.internal.camel.observe;

import org.jspecify.annotations.NullMarked;
