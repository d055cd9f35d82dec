/**
 * Internal: what goes into and comes out of reading: settings, observations and dead letters.
 * Reading starts in {@code recognition}.
 */
@NullMarked
package io.wasserwatch.format;

import org.jspecify.annotations.NullMarked;
