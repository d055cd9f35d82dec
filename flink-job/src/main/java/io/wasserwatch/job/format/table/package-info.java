/**
 * Internal: cuts a table into rows and cells, and works out what its columns mean. All guessing
 * starts from {@link io.wasserwatch.job.format.table.Survey}, and ends in a layout with notes.
 */
@NullMarked
package io.wasserwatch.job.format.table;

import org.jspecify.annotations.NullMarked;
