package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Explanation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The windows that raised a stream's latest alerts, and what a person has said of them. */
final class LabelledWindows {
  /** Kept of those with a label, and of those without. */
  private static final int CAPACITY = 8;

  /** A window is like an example if that is this many times nearer than the references are. */
  private static final double NEARER = 3;

  /** Oldest first. */
  final List<Entry> entries = new ArrayList<>();

  /**
   * @param fault the name of a known fault; empty for a window that is normal, or has no label
   */
  record Entry(String alert, QuantileVector vector, boolean isLabelled, String fault) {}

  void add(Entry entry) {
    entries.add(entry);
    List<Entry> alike =
        entries.stream().filter(other -> other.isLabelled() == entry.isLabelled()).toList();
    if (alike.size() > CAPACITY) {
      entries.remove(alike.get(0));
    }
  }

  /** Takes out the windows of an alert. */
  List<QuantileVector> remove(String alert) {
    List<Entry> found = entries.stream().filter(entry -> entry.alert().equals(alert)).toList();
    entries.removeAll(found);
    return found.stream().map(Entry::vector).toList();
  }

  /**
   * Clears each odd test for which a window that was labelled as normal is near enough. Empty if
   * that clears none.
   */
  Optional<Assessment> excuse(Assessment odd) {
    double distance =
        entries.stream()
            .filter(entry -> entry.isLabelled() && entry.fault().isEmpty())
            .mapToDouble(entry -> distanceTo(entry, odd))
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    List<TestResult> results =
        odd.results().stream()
            .map(
                result ->
                    result.isOdd() && distance <= reach(result, odd)
                        ? new TestResult(
                            result.test(),
                            distance,
                            reach(result, odd),
                            Double.POSITIVE_INFINITY,
                            result.reference())
                        : result)
            .toList();
    return results.equals(odd.results())
        ? Optional.empty()
        : Optional.of(new Assessment(odd.scores(), results, odd.novelty(), odd.pinnedWasOdd()));
  }

  /** The stream's own known fault that an odd window is like. */
  Optional<Explanation.Resemblance> faultLike(Assessment odd) {
    return entries.stream()
        .filter(
            entry ->
                !entry.fault().isEmpty() && distanceTo(entry, odd) <= reach(odd.decisive(), odd))
        .min(Comparator.comparingDouble(entry -> distanceTo(entry, odd)))
        .map(
            entry ->
                new Explanation.Resemblance(
                    entry.fault(),
                    odd.observed().rule().metric().fromNorm(distanceTo(entry, odd))));
  }

  private static double distanceTo(Entry entry, Assessment odd) {
    return odd.observed().grid().distance(odd.observed().vector(), entry.vector());
  }

  /**
   * How near an example must be. One window cannot stand for a level as closely as the pinned ones
   * do, so the rolling threshold serves both tests. An example has no hour and no length, so it
   * says nothing of a window that is odd by those.
   */
  private static double reach(TestResult result, Assessment odd) {
    return switch (result.test()) {
      case ROLLING, PINNED -> Math.max(odd.rolling().threshold(), result.distance() / NEARER);
      case SEASONAL, FLATLINE -> result.distance() / NEARER;
      case HOURLY, LENGTH -> -1;
    };
  }
}
