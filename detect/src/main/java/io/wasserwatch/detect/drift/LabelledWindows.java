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

  /** Clears each odd test for which a window that was labelled as normal is near enough. */
  Assessment excuse(Assessment assessment) {
    if (!assessment.isOdd()) {
      return assessment;
    }
    return new Assessment(
        assessment.observed(),
        assessment.results().stream().map(result -> excuse(result, assessment)).toList());
  }

  /** An example has no order in time and no length, so it says nothing of a view of those. */
  private TestResult excuse(TestResult result, Assessment odd) {
    boolean isRun = result.test() == DriftTest.STUCK;
    if (!result.isOdd() || !(isRun || result.test().viewsValues())) {
      return result;
    }
    double distance =
        entries.stream()
            .filter(entry -> entry.isLabelled() && entry.fault().isEmpty())
            .mapToDouble(entry -> odd.observed().grid().distance(result.view(), entry.vector()))
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    double reach =
        isRun
            ? odd.distance() / NEARER
            : Math.max(odd.values().threshold(), result.distance() / NEARER);
    // It is no score of the stream, and is not learned.
    return distance > reach
        ? result
        : new TestResult(
            result.test(), result.view(), result.past(), distance, reach, reach, Double.NaN, reach);
  }

  /** The stream's own known fault that an odd window is like. */
  Optional<Explanation.Resemblance> faultLike(Assessment odd) {
    return entries.stream()
        .filter(
            entry ->
                !entry.fault().isEmpty() && odd.isOdd() && distanceTo(entry, odd) <= reach(odd))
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

  /** How near an example must be. It is one window, so the threshold of one window serves. */
  private static double reach(Assessment odd) {
    return Math.max(odd.values().threshold(), odd.distance() / NEARER);
  }
}
