/** Internal: turns the detection options into the rules that the detectors take. */
@NullMarked
package io.wasserwatch.job.rule;

import org.jspecify.annotations.NullMarked;
