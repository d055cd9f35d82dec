package io.wasserwatch.detect.window;

import io.wasserwatch.detect.signal.Signal;
import io.wasserwatch.sketch.Histogram;
import java.util.function.BiConsumer;

/** Puts what a {@link Signal} hands over into a stream's windows, and tells of each rate. */
record WindowFeed(Windower windower, BiConsumer<Long, Double> rates) implements Signal.Sink {
  WindowFeed(Windower windower) {
    this(windower, (time, rate) -> {});
  }

  /** A value that holds may reach back into a window that has closed. */
  @Override
  public void reading(long time, double value) {
    if (!windower.isLate(time)) {
      windower.add(time, new double[] {value}, 0, 1);
    }
  }

  @Override
  public void change(long time) {
    if (windower instanceof PendingWindower pending) {
      pending.rate.add(time);
    }
  }

  @Override
  public void rate(long time, double perSecond) {
    reading(time, perSecond);
    rates.accept(time, perSecond);
  }

  @Override
  public void histogram(long time, Histogram added) {
    if (added.count() > 0) {
      windower.put(time, added.sketch());
    }
  }
}
