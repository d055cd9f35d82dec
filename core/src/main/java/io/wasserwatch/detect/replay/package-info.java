/** Internal: finds windows that repeat the past, in state that is keyed by hash bucket. */
@NullMarked
package io.wasserwatch.detect.replay;

import org.jspecify.annotations.NullMarked;
