/** Measures how well drift is detected, beside other detectors on the same windows. */
@NullMarked
package io.wasserwatch.benchmarks.quality;

import org.jspecify.annotations.NullMarked;
