/** Internal: the steps from windows to near-duplicate and outlier alerts. */
@NullMarked
package io.wasserwatch.job.match;

import org.jspecify.annotations.NullMarked;
