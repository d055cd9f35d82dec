/**
 * Internal: event time for a fleet whose devices lag, run fast and fall silent. Times are epoch
 * milliseconds. Not part of the library's API.
 */
@NullMarked
package io.wasserwatch.detect.time;

import org.jspecify.annotations.NullMarked;
