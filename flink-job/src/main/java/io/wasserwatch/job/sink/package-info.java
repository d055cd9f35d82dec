/** Internal: the job's output, as JSON and on Kafka. */
@NullMarked
package io.wasserwatch.job.sink;

import org.jspecify.annotations.NullMarked;
