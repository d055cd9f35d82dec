package io.wasserwatch.detect.joint;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A device's past windows with their rows, so that the whitening can be fitted again: the latest
 * few, and an even sample of those before.
 */
final class RowHistory {
  static final int CAPACITY = 48;
  private static final int LATEST = 8;

  /** Oldest first. */
  final List<PastWindow> windows = new ArrayList<>();

  record PastWindow(RowWindow window, boolean isNormal) {}

  /**
   * Adds a window. When the history is full, the oldest is dropped if its step is below {@code
   * keepFrom}, and otherwise one where they lie densest.
   */
  void add(RowWindow window, boolean isNormal, long keepFrom) {
    windows.add(new PastWindow(window, isNormal));
    if (windows.size() <= CAPACITY) {
      return;
    }
    // Odd windows never take more than a third of the room, however long they go on.
    boolean dropsOdd = 3 * windows.stream().filter(past -> !past.isNormal()).count() > CAPACITY;
    IntPredicate droppable = i -> windows.get(i).isNormal() != dropsOdd;
    int drop =
        droppable.test(0) && step(0) < keepFrom
            ? 0
            : IntStream.range(1, windows.size() - LATEST)
                .filter(droppable)
                .boxed()
                .min(Comparator.comparingLong(i -> step(i + 1) - step(i - 1)))
                .orElse(0);
    windows.remove(drop);
  }

  private long step(int place) {
    return windows.get(place).window().step();
  }

  /** Takes the windows from a time on as normal. */
  void acceptFrom(long time) {
    windows.replaceAll(
        past ->
            new PastWindow(past.window(), past.isNormal() || past.window().span().end() > time));
  }

  List<RowWindow> normal(Collection<String> sensors) {
    return windows.stream()
        .filter(PastWindow::isNormal)
        .map(PastWindow::window)
        .filter(window -> window.has(sensors))
        .toList();
  }

  /**
   * Those of some sensors that a whitening can be fitted to: they vary, and a third of the normal
   * windows has them all. The sensors that were there most often go first.
   */
  List<String> usable(Collection<String> present, int fewestWindows) {
    List<RowWindow> shared = normal(List.of());
    int needed = Math.max(fewestWindows, shared.size() / 3);
    Map<String, Integer> presence = new HashMap<>();
    present.forEach(sensor -> presence.put(sensor, normal(List.of(sensor)).size()));
    SortedSet<String> chosen = new TreeSet<>();
    for (String sensor :
        present.stream()
            .sorted(Comparator.comparing((String name) -> -presence.getOrDefault(name, 0)))
            .toList()) {
      List<RowWindow> withIt =
          shared.stream().filter(window -> window.columns().containsKey(sensor)).toList();
      if (withIt.size() >= needed && Standardization.scaleOf(sensor, withIt).deviation() > 0) {
        chosen.add(sensor);
        shared = withIt;
      }
    }
    return List.copyOf(chosen);
  }
}
