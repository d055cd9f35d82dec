/** The {@code wasserwatch} command. Its classes are not an API. */
@NullMarked
package io.wasserwatch.cli;

import org.jspecify.annotations.NullMarked;
