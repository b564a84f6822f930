/** Lists, exports, corrects and replays stored dead letters, for the command and for the web page. */
@NullMarked
package io.github.camelpipeline.routes.internal.letters;

import org.jspecify.annotations.NullMarked;
