/** Internal: the records that travel along the edges of the job graph. */
@NullMarked
package io.wasserwatch.job.edge;

import org.jspecify.annotations.NullMarked;
