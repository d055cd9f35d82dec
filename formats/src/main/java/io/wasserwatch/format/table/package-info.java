/**
 * Internal: CSV and other delimited text. {@link io.wasserwatch.format.table.SchemaInference} works
 * out what the columns mean, and {@link io.wasserwatch.format.table.TableFile} reads the rows.
 */
@NullMarked
package io.wasserwatch.format.table;

import org.jspecify.annotations.NullMarked;
