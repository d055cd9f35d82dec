/** {@code wasserwatch bench}. */
@NullMarked
package io.wasserwatch.benchmarks;

import org.jspecify.annotations.NullMarked;
