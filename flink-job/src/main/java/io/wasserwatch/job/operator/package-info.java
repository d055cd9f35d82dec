/** Internal: the keyed steps of the job. Each loads state, calls the core, stores and emits. */
@NullMarked
package io.wasserwatch.job.operator;

import org.jspecify.annotations.NullMarked;
