package io.wasserwatch.detect.window;

import io.wasserwatch.detect.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;

/**
 * Notices, from how full its windows are, that a stream's rate has changed for good. That is a
 * change by a factor of three or so, in every window for longer than a cycle could explain.
 */
final class RateTracker {
  private static final int FACTOR = 3;

  /** Longer than a busy shift. */
  private static final long FASTER_FOR = Duration.ofDays(1).toMillis();

  /** Longer than a quiet weekend. Sparse windows are pooled meanwhile, so little is lost. */
  private static final long SLOWER_FOR = Duration.ofDays(3).toMillis();

  /**
   * Whether the length has ever suited the rate. If not, the user or an earlier release chose it.
   */
  private boolean hasSuited;

  /** The run of windows in a row that are all too full, or all too sparse. */
  private boolean isTooFull;

  private long windows;
  private long samples;
  private long start;
  private long end;
  private long longestBreak;

  /** Takes the next window, and returns the length that the stream should have from now on. */
  long observe(Span window) {
    long length = window.end() - window.start();
    boolean isFull = FACTOR * AutoWindow.lengthFor((double) length / window.samples()) <= length;
    boolean suits = !isFull && FACTOR * window.samples() > AutoWindow.READINGS;
    hasSuited |= suits;
    if (suits || !hasSuited) {
      windows = 0;
      return length;
    }
    if (windows == 0 || isFull != isTooFull) {
      isTooFull = isFull;
      windows = 0;
      samples = 0;
      start = window.start();
      end = start;
      longestBreak = 0;
    }
    windows++;
    samples += window.samples();
    longestBreak = Math.max(longestBreak, window.start() - end);
    end = window.end();
    long lasted = end - start - longestBreak;
    if (isFull) {
      return windows >= 2 && lasted >= FASTER_FOR
          ? AutoWindow.lengthFor((double) windows * length / samples)
          : length;
    }
    return windows >= AutoWindow.READINGS && lasted >= SLOWER_FOR
        ? AutoWindow.lengthFor((double) lasted / samples)
        : length;
  }

  /** The stream has got a length that suits its rate. */
  void restart() {
    hasSuited = true;
    windows = 0;
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeBoolean(hasSuited);
    Bytes.writeCount(out, windows);
    if (windows > 0) {
      out.writeBoolean(isTooFull);
      Bytes.writeCount(out, samples);
      out.writeLong(start);
      out.writeLong(end);
      Bytes.writeCount(out, longestBreak);
    }
  }

  static RateTracker readFrom(DataInput in) throws IOException {
    RateTracker rate = new RateTracker();
    rate.hasSuited = in.readBoolean();
    rate.windows = Bytes.readCount(in);
    if (rate.windows > 0) {
      rate.isTooFull = in.readBoolean();
      rate.samples = Bytes.readCount(in);
      rate.start = in.readLong();
      rate.end = in.readLong();
      rate.longestBreak = Bytes.readCount(in);
    }
    return rate;
  }
}
