/** PostgreSQL: binary COPY, exact values, and gaps that close when pg_locks says so. */
@NullMarked
package io.github.camelpipeline.internal.database.postgresql;

import org.jspecify.annotations.NullMarked;
