/**
 * Internal: the released state formats, and the way from each to today's.
 *
 * <p>The classes whose names begin with {@code Format} are frozen. They are plain records that
 * {@link io.wasserwatch.detect.bytes.Layout} reads, and use no class of a detector. {@code
 * Version1} and {@code Version2} turn those records into today's bytes, so no other class knows of
 * a version.
 */
@NullMarked
package io.wasserwatch.detect.migration;

import org.jspecify.annotations.NullMarked;
