package io.wasserwatch.detect.window;

import io.wasserwatch.detect.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Comparator;

/**
 * Where a window lies in time, and how much it holds.
 *
 * @param end the end of a time window, or the last sample of any other
 * @param samples the number of samples, or of a curve's points
 */
public record Span(long start, long end, long samples) {
  public void writeTo(DataOutput out) throws IOException {
    out.writeLong(start);
    Bytes.writeCount(out, end - start);
    Bytes.writeCount(out, samples);
  }

  public static Span readFrom(DataInput in) throws IOException {
    long start = in.readLong();
    return new Span(start, start + Bytes.readCount(in), Bytes.readCount(in));
  }

  /** Orders spans by their distance from a time. The one that holds it, or ends at it, is first. */
  public static Comparator<Span> nearestTo(long time) {
    return Comparator.comparingDouble(
            (Span span) ->
                Math.max(0, Math.max((double) span.start - time, (double) time - span.end)))
        .thenComparingLong(span -> time > span.end ? -span.end : span.end);
  }
}
