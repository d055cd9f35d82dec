/** Locality-sensitive hashes for vectors, each with its collision probability. */
@NullMarked
package io.wasserwatch.hash;

import org.jspecify.annotations.NullMarked;
