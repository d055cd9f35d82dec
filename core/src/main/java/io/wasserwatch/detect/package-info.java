/** Internal: the alerts that the detectors raise. Not part of the library's API. */
@NullMarked
package io.wasserwatch.detect;

import org.jspecify.annotations.NullMarked;
