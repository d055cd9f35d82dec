/** A small, mergeable summary of samples whose error is measured in Wasserstein distance. */
@NullMarked
package io.wasserwatch.sketch;

import org.jspecify.annotations.NullMarked;
