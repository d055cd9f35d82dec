/** The cost of judging streams by their peers. */
@NullMarked
package io.wasserwatch.benchmarks.outlier;

import org.jspecify.annotations.NullMarked;
