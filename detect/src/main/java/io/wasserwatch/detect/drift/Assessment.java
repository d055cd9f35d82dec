package io.wasserwatch.detect.drift;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/**
 * A window's scores held against their thresholds: the second stage of the rule.
 *
 * @param results the rolling test's first, then those of the other tests that apply
 * @param novelty the rolling score that future thresholds learn from
 * @param pinnedWasOdd whether the pinned test found it odd, before the hour could excuse it
 */
record Assessment(Scores scores, List<TestResult> results, double novelty, boolean pinnedWasOdd) {
  ObservedWindow observed() {
    return scores.observed();
  }

  TestResult rolling() {
    return results.get(0);
  }

  /** The result that speaks for the window: the furthest over its threshold, or the rolling one. */
  TestResult decisive() {
    return results.stream()
        .filter(TestResult::isOdd)
        .max(Comparator.comparingDouble(TestResult::ratio))
        .orElse(rolling());
  }

  double largestRatio() {
    return results.stream().mapToDouble(TestResult::ratio).max().orElseThrow();
  }

  boolean isOdd() {
    return isOddBy(test -> true);
  }

  boolean isOddBy(Predicate<DriftTest> tests) {
    return results.stream().anyMatch(result -> result.isOdd() && tests.test(result.test()));
  }

  boolean isStuck() {
    return isOddBy(test -> test == DriftTest.FLATLINE);
  }

  double evidence() {
    return results.stream().mapToDouble(TestResult::evidence).max().orElseThrow();
  }

  /** Whether only the pinned test is odd, and the window is like the one before it. */
  boolean isGradual() {
    return !isOddBy(test -> test != DriftTest.PINNED)
        && scores.fromPrevious() <= decisive().threshold();
  }
}
