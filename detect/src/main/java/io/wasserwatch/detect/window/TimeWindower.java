package io.wasserwatch.detect.window;

import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.sketch.QuantileSketch;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Windows of a duration, aligned to the epoch. Each slide has one sketch, called a pane. */
final class TimeWindower extends Windower {
  final NavigableMap<Long, QuantileSketch> panes = new TreeMap<>();
  final HourlyMeans hours = new HourlyMeans();

  /** The pane of the last record, which is most likely the next one's too. */
  private @Nullable QuantileSketch filling;

  private long fillingStart;

  TimeWindower(WindowSpec spec) {
    super(spec);
  }

  @Override
  void put(long time, double[] numbers, int from, int to) {
    QuantileSketch pane = paneAt(time);
    for (int i = from; i < to; i++) {
      pane.add(numbers[i]);
    }
    if (HourlyMeans.suit(spec)) {
      hours.add(time, numbers, from, to);
    }
  }

  @Override
  void put(long time, QuantileSketch samples) {
    paneAt(time).merge(samples);
  }

  private QuantileSketch paneAt(long time) {
    QuantileSketch pane = filling;
    if (pane == null || time < fillingStart || time - fillingStart >= spec.slide()) {
      fillingStart = time - Math.floorMod(time, spec.slide());
      pane = panes.computeIfAbsent(fillingStart, key -> new QuantileSketch());
      filling = pane;
    }
    return pane;
  }

  @Override
  long nextClosing() {
    return panes.isEmpty() ? NEVER : Math.max(panes.firstKey(), closedUntil) + spec.slide();
  }

  @Override
  public void close(long streamWatermark, Series series, Consumer<Window> closed) {
    for (long end = nextClosing(); end != NEVER && end <= streamWatermark; end = nextClosing()) {
      long start = end - spec.length();
      QuantileFunction quantiles = merged(panes.headMap(end).values());
      closedUntil = end;
      panes.remove(start);
      filling = null;
      List<Double> means = HourlyMeans.suit(spec) ? hours.between(start, end) : List.of();
      hours.dropBefore(start + spec.slide());
      closed.accept(
          new Window(
              series,
              end / spec.slide(),
              new Span(start, end, quantiles.count()),
              quantiles,
              means));
    }
  }

  @Override
  boolean isOpenBeyond(long time, int count) {
    return hasAtLeast(panes, time, count);
  }
}
