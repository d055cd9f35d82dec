/** The options that the data suggests. */
@NullMarked
package io.wasserwatch.format.hint;

import org.jspecify.annotations.NullMarked;
