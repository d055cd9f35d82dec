package io.wasserwatch.job.edge;

import io.wasserwatch.detect.signal.SignalType;
import io.wasserwatch.detect.window.Series;
import org.jspecify.annotations.Nullable;

/**
 * What the job has decided for a stream, or has restored: the length of its windows, or its type.
 *
 * @param signal null if this is about the length
 */
public record Decision(Series series, @Nullable SignalType signal) {}
