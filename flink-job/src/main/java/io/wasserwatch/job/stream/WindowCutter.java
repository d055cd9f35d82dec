package io.wasserwatch.job.stream;

import io.wasserwatch.detect.signal.Signal;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.WindowState;
import io.wasserwatch.format.Observation;
import io.wasserwatch.job.option.Rules;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Cuts observations into windows as the job does, but in memory and without Flink. */
public final class WindowCutter {
  private static final TimeTolerance NONE = new TimeTolerance(0, 0);

  private final Rules rules;
  private final Map<String, WindowSpec> suggested;
  private final Map<String, WindowState> open = new TreeMap<>();

  private final TimeSorter sorter = new TimeSorter(this::take);

  /**
   * A stream's windows in order, since it was last recognised as something else; and its signal.
   */
  public record Cut(List<Window> windows, Signal signal) {}

  /** Readings get their stream's suggested window, unless an option sets one. */
  public WindowCutter(Rules rules, Map<String, WindowSpec> suggested) {
    this.rules = rules;
    this.suggested = suggested;
  }

  /** Takes an observation, in any order. */
  public void add(Observation one) {
    sorter.accept(one);
  }

  private void take(Observation one) {
    WindowSpec spec =
        rules
            .of(one.stream(), one.group())
            .window(one.kind(), suggested.getOrDefault(one.stream(), WindowSpec.AUTO));
    Series series = new Series(one.stream(), one.group(), spec);
    if (one.numbers().length > 0) {
      open.computeIfAbsent(series.key(), key -> begin(series))
          .add(one.time(), one.kind().layout(), one.numbers(), 0, one.numbers().length);
    }
  }

  private WindowState begin(Series series) {
    WindowState state = new WindowState(series);
    state.follow(series);
    return rules.of(series).prepare(state);
  }

  /** Closes all windows, and returns each stream that has any. */
  public Stream<Cut> close() {
    sorter.flush();
    return open.values().stream().map(WindowCutter::cut).filter(cut -> !cut.windows().isEmpty());
  }

  private static Cut cut(WindowState state) {
    List<Window> windows = new ArrayList<>();
    state.chooseWindow(Long.MAX_VALUE, NONE, true);
    state.close(
        Long.MAX_VALUE,
        NONE,
        window -> {
          if (state.signal().takeStartOver()) {
            windows.clear();
          }
          windows.add(window);
        });
    return new Cut(windows, state.signal());
  }
}
