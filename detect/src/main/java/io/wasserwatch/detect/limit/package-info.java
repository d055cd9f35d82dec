/** Internal: holds streams to the limits that users give. Not part of the library's API. */
@NullMarked
package io.wasserwatch.detect.limit;

import org.jspecify.annotations.NullMarked;
