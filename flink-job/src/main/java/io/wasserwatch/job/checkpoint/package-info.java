/** Internal: takes a checkpoint as soon as something waits for one. */
@NullMarked
package io.wasserwatch.job.checkpoint;

import org.jspecify.annotations.NullMarked;
