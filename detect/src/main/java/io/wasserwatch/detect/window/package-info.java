/** Internal: cuts a stream's records into windows. Not part of the library's API. */
@NullMarked
package io.wasserwatch.detect.window;

import org.jspecify.annotations.NullMarked;
