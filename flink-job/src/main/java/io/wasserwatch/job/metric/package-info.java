/** Internal: the figures that the job reports as Flink metrics. */
@NullMarked
package io.wasserwatch.job.metric;

import org.jspecify.annotations.NullMarked;
