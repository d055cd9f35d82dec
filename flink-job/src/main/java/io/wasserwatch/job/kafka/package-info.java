/** Internal: Kafka's clients, for all but the job's input and output. */
@NullMarked
package io.wasserwatch.job.kafka;

import org.jspecify.annotations.NullMarked;
