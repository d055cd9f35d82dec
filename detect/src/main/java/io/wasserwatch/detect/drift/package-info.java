/** Internal: decides when a stream no longer looks like itself. Not part of the library's API. */
@NullMarked
package io.wasserwatch.detect.drift;

import org.jspecify.annotations.NullMarked;
