/** Authorization models: reading them, and checking them as the server does. */
@NullMarked
package io.github.camelpipeline.openfga.internal.model;

import org.jspecify.annotations.NullMarked;
