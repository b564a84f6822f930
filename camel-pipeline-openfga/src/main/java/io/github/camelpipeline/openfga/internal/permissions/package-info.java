/** Works out, without a server, who has a relation to each object. Not API. */
@NullMarked
package io.github.camelpipeline.openfga.internal.permissions;

import org.jspecify.annotations.NullMarked;
