/** Internal: turns a stream's matches into near-duplicate episodes. */
@NullMarked
package io.wasserwatch.detect.duplicate;

import org.jspecify.annotations.NullMarked;
