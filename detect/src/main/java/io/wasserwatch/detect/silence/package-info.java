/** Internal: finds streams that have stopped. Not part of the library's API. */
@NullMarked
package io.wasserwatch.detect.silence;

import org.jspecify.annotations.NullMarked;
