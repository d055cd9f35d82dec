/** Functions on [0, 1], which stand for both distributions and curves, and exact distances. */
@NullMarked
package io.wasserwatch.function;

import org.jspecify.annotations.NullMarked;
