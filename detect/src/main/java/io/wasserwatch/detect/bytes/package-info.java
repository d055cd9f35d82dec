/** Internal: the primitives of the stored formats. Not part of the library's API. */
@NullMarked
package io.wasserwatch.detect.bytes;

import org.jspecify.annotations.NullMarked;
