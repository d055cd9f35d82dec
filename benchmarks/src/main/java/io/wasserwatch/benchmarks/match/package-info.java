/** Finding near-duplicates among 100,000 windows, beside other ways to find them. */
@NullMarked
package io.wasserwatch.benchmarks.match;

import org.jspecify.annotations.NullMarked;
