/** Finds the stored functions near a given one, by hashing and then checking exactly. */
@NullMarked
package io.wasserwatch.index;

import org.jspecify.annotations.NullMarked;
