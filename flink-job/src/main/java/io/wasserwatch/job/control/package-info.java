/**
 * Commands to a running job. {@link io.wasserwatch.job.operator.CommandOperator} reads them from a
 * topic, and broadcasts each to every step.
 */
@NullMarked
package io.wasserwatch.job.control;

import org.jspecify.annotations.NullMarked;
