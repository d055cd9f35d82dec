/**
 * Internal: decides when two streams look the same. Not part of the library's API.
 *
 * <p>A window goes to a few {@link Routes}, where the {@link Matcher} proposes a partner for it.
 * Its stream's {@link WatchList} remembers recent partners, so that each can be compared exactly
 * even when no hash finds it. {@link DuplicateDetector} turns those comparisons into episodes.
 */
@NullMarked
package io.wasserwatch.detect.duplicate;

import org.jspecify.annotations.NullMarked;
