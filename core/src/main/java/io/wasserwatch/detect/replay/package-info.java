/** Internal: finds windows that repeat their own stream's past. Not part of the library's API. */
@NullMarked
package io.wasserwatch.detect.replay;

import org.jspecify.annotations.NullMarked;
