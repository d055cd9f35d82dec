/** Internal: how the job reaches Kafka. */
@NullMarked
package io.wasserwatch.job.kafka;

import org.jspecify.annotations.NullMarked;
