package io.wasserwatch.detect.window;

import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.sketch.QuantileSketch;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Holds a stream's readings until its window length is chosen. Every length is whole minutes, so
 * one sketch for each minute loses nothing, and takes no more room than one-minute windows would.
 */
final class PendingWindower extends Windower {
  private static final long MINUTE = AutoWindow.LENGTHS.get(0);

  final NavigableMap<Long, QuantileSketch> minutes = new TreeMap<>();
  final RateEstimator rate = new RateEstimator();

  PendingWindower(WindowSpec spec) {
    super(spec);
  }

  @Override
  void put(long time, double[] numbers, int from, int to) {
    QuantileSketch minute =
        minutes.computeIfAbsent(time - Math.floorMod(time, MINUTE), key -> new QuantileSketch());
    for (int i = from; i < to; i++) {
      minute.add(numbers[i]);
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
    Windower chosen = Windower.of(WindowSpec.ofMillis(AutoWindow.lengthFor(rate.step())));
    minutes.forEach(
        (start, samples) -> {
          if (HourlyMeans.suit(chosen.spec)) {
            putSingly(start, samples.quantiles(), chosen);
          } else {
            chosen.put(start, samples);
          }
        });
    return chosen;
  }

  /** Hourly means count only samples that come as numbers. */
  private static void putSingly(long time, QuantileFunction samples, Windower into) {
    for (int step = 0; step < samples.size(); step++) {
      double[] sample = {samples.value(step)};
      for (long left = samples.count(step); left > 0; left--) {
        into.put(time, sample, 0, 1);
      }
    }
  }

  @Override
  boolean isOpenBeyond(long time, int count) {
    return hasAtLeast(minutes, time, count);
  }
}
