/** SQL Server, through Microsoft's driver. */
@NullMarked
package io.github.camelpipeline.internal.database.sqlserver;

import org.jspecify.annotations.NullMarked;
