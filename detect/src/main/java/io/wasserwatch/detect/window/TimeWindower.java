package io.wasserwatch.detect.window;

import io.wasserwatch.sketch.QuantileSketch;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Windows of a duration, aligned to the epoch. Each slide has one {@link Pane}. */
final class TimeWindower extends Windower {
  final NavigableMap<Long, Pane> panes = new TreeMap<>();

  /** The pane of the last record, which is most likely the next one's too. */
  private @Nullable Pane filling;

  private long fillingStart;

  TimeWindower(WindowSpec spec) {
    super(spec);
  }

  @Override
  void put(long time, double[] numbers, int from, int to) {
    paneAt(time).add(time, numbers, from, to);
  }

  @Override
  void put(long time, QuantileSketch samples) {
    paneAt(time).add(samples);
  }

  Pane paneAt(long time) {
    Pane pane = filling;
    if (pane == null || time < fillingStart || time - fillingStart >= spec.slide()) {
      fillingStart = time - Math.floorMod(time, spec.slide());
      pane = panes.computeIfAbsent(fillingStart, key -> new Pane());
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
      Window window = windowOf(series, end / spec.slide(), start, end, panes.headMap(end).values());
      closedUntil = end;
      panes.remove(start);
      filling = null;
      closed.accept(window);
    }
  }

  @Override
  boolean isOpenBeyond(long time, int count) {
    return hasAtLeast(panes, time, count);
  }

  /**
   * The open windows in another length. Null if a pane has become a sketch, and may hold readings
   * of two of the new windows.
   *
   * @param latest no reading is later than this time
   */
  @Nullable TimeWindower withLength(long length, long latest) {
    TimeWindower other = new TimeWindower(WindowSpec.ofMillis(length));
    other.reopen(closedUntil);
    for (Map.Entry<Long, Pane> pane : panes.entrySet()) {
      long start = pane.getKey();
      Readings readings = pane.getValue().readings();
      for (int i = 0; i < readings.size(); i++) {
        other.put(readings.times()[i], readings.values(), i, i + 1);
      }
      if (readings.size() == 0) {
        if (Math.floorDiv(start, length)
            != Math.floorDiv(Math.min(latest, start + spec.slide() - 1), length)) {
          return null;
        }
        other.paneAt(start).add(pane.getValue());
      }
    }
    return other;
  }
}
