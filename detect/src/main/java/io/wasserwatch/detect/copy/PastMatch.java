package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.window.Span;

/**
 * An earlier window that shares a bucket with one of a stream's.
 *
 * @param step which of the stream's windows it was found for
 * @param lag that step less the earlier window's
 * @param norm the distance of the two fingerprints
 */
public record PastMatch(long step, String source, long lag, Span span, double norm) {}
