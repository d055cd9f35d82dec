package io.wasserwatch.detect.window;

import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Holds a stream's readings until its window length is chosen. Every length is whole minutes, so
 * one pane for each minute loses nothing, and takes no more room than one-minute windows would.
 */
final class PendingWindower extends Windower {
  private static final long MINUTE = AutoWindow.LENGTHS.get(0);

  final NavigableMap<Long, Pane> minutes = new TreeMap<>();
  final RateEstimator rate = new RateEstimator();

  PendingWindower(WindowSpec spec) {
    super(spec);
  }

  @Override
  void put(long time, double[] numbers, int from, int to) {
    minutes
        .computeIfAbsent(time - Math.floorMod(time, MINUTE), key -> new Pane())
        .add(time, numbers, from, to);
    for (int i = from; i < to; i++) {
      rate.add(time);
    }
  }

  /** The first stream watermark at which the length can be chosen. */
  @Override
  long nextClosing() {
    return rate.settledAt();
  }

  /** No window is complete before it has a length. */
  @Override
  public void close(long streamWatermark, Series series, Consumer<Window> closed) {}

  /** Windows of the length that suits the readings so far, which hold those readings. */
  Windower choose() {
    TimeWindower chosen = new TimeWindower(AutoWindow.of(rate));
    minutes.forEach((start, samples) -> chosen.paneAt(start).add(samples));
    return chosen;
  }

  @Override
  boolean isOpenBeyond(long time, int count) {
    return hasAtLeast(minutes, time, count);
  }
}
