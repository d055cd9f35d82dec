/** Internal: near-duplicates and replays, which are copies of one feed. */
@NullMarked
package io.wasserwatch.detect.copy;

import org.jspecify.annotations.NullMarked;
