/** Internal: reads files and Kafka records as observations, or as dead letters. */
@NullMarked
package io.wasserwatch.job.format;

import org.jspecify.annotations.NullMarked;
