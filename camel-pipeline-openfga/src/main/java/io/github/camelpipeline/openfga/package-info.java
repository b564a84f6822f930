/** The endpoint {@code pipeline-openfga:STORE}. */
@NullMarked
package io.github.camelpipeline.openfga;

import org.jspecify.annotations.NullMarked;
