/** The quantile sketch beside t-digest and KLL. */
@NullMarked
package io.wasserwatch.benchmarks.sketch;

import org.jspecify.annotations.NullMarked;
