/** Internal: reads lists of known incidents. Not part of the library's API. */
@NullMarked
package io.wasserwatch.format.label;

import org.jspecify.annotations.NullMarked;
