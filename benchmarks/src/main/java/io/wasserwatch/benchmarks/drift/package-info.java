/** The speed of the drift rule. */
@NullMarked
package io.wasserwatch.benchmarks.drift;

import org.jspecify.annotations.NullMarked;
