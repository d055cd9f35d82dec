/** What every benchmark of speed or scale has in common. */
@NullMarked
package io.wasserwatch.benchmarks.ratio;

import org.jspecify.annotations.NullMarked;
