/** Internal: checks and creates the topics before a job starts. */
@NullMarked
package io.wasserwatch.job.kafka;

import org.jspecify.annotations.NullMarked;
