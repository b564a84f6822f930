/** MariaDB and MySQL, through either one's driver. */
@NullMarked
package io.github.camelpipeline.internal.database.mysql;

import org.jspecify.annotations.NullMarked;
