/** Turns the settings of Foldda's database reader and writer into Camel routes. */
@NullMarked
package io.github.camelpipeline.routes.foldda;

import org.jspecify.annotations.NullMarked;
