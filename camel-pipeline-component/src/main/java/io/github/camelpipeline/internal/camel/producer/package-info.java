/** Camel's producers for tables, steps and dead letters, with their bodies and headers. */
@NullMarked
package io.github.camelpipeline.internal.camel.producer;

import org.jspecify.annotations.NullMarked;
