/** The calls to a server. */
@NullMarked
package io.github.camelpipeline.openfga.internal.server;

import org.jspecify.annotations.NullMarked;
