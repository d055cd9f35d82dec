package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.window.Span;

/**
 * An earlier window that one of a stream's windows repeats.
 *
 * @param step that of the stream's window
 * @param source the stream that had the earlier one
 * @param lag the difference of their steps
 * @param nats the evidence of the two shingles, of which {@code lastNats} is that of these windows
 */
public record PastMatch(
    long step,
    String source,
    long lag,
    Span span,
    Rescaling rescaling,
    double distance,
    double nats,
    double lastNats) {}
