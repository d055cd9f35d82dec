/** Maps from functions to vectors whose ℓ^p distances stand for the functions' L^p distances. */
@NullMarked
package io.wasserwatch.embedding;

import org.jspecify.annotations.NullMarked;
