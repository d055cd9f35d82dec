/** Internal: the text format of sktime and aeon. */
@NullMarked
package io.wasserwatch.format.ts;

import org.jspecify.annotations.NullMarked;
