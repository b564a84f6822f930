/** What the command and this module's packages share. Not API. */
@NullMarked
package io.github.camelpipeline.routes.internal;

import org.jspecify.annotations.NullMarked;
