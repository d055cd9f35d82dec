/** The exact join, which finds near-duplicates under a fixed radius. */
@NullMarked
package io.wasserwatch.job.match;

import org.jspecify.annotations.NullMarked;
