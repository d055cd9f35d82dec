/** Internal: the steps that find near-duplicates and replays in hash buckets. */
@NullMarked
package io.wasserwatch.job.copy;

import org.jspecify.annotations.NullMarked;
