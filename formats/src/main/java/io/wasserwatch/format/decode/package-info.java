/**
 * Internal: what all formats share: the two decoder interfaces, limits, and the collector that
 * every number passes through.
 */
@NullMarked
package io.wasserwatch.format.decode;

import org.jspecify.annotations.NullMarked;
