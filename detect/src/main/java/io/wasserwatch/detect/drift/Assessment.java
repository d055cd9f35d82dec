package io.wasserwatch.detect.drift;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A window held against each test that applies to it.
 *
 * @param results in the order of the tests; that of the values is always among them
 */
record Assessment(ObservedWindow observed, List<TestResult> results) {
  @Nullable TestResult of(DriftTest test) {
    for (TestResult result : results) {
      if (result.test() == test) {
        return result;
      }
    }
    return null;
  }

  TestResult values() {
    return requireNonNull(of(DriftTest.VALUES));
  }

  /** The result that an alert describes: the first that is odd, or else that of the values. */
  TestResult decisive() {
    for (TestResult result : results) {
      if (result.isOdd()) {
        return result;
      }
    }
    return values();
  }

  boolean isOdd() {
    return decisive().isOdd();
  }

  boolean isStuck() {
    return decisive().test() == DriftTest.STUCK;
  }

  /** The largest of a measure among the tests up to a span. */
  double largest(int span, ToDoubleFunction<TestResult> measure) {
    double largest = 0;
    for (TestResult result : results) {
      largest =
          result.test().span > span ? largest : Math.max(largest, measure.applyAsDouble(result));
    }
    return largest;
  }

  double largest(ToDoubleFunction<TestResult> measure) {
    return largest(Integer.MAX_VALUE, measure);
  }

  /** The span of the shortest odd test, or 0. */
  int shortestOdd() {
    return results.stream()
        .filter(TestResult::isOdd)
        .mapToInt(odd -> odd.test().span)
        .min()
        .orElse(0);
  }

  /**
   * The decisive distance in the metric's units. A run, a length or steps are given that of the
   * values.
   */
  double distance() {
    DriftTest test = decisive().test();
    return test.viewsValues() || test == DriftTest.PROFILE
        ? decisive().distance()
        : Math.max(values().distance(), Math.max(observed.vector().roundingNoise(), 1e-100));
  }

  /** The threshold that stands to {@link #distance} as the decisive test's does to its own. */
  double threshold() {
    TestResult decisive = decisive();
    return distance() == decisive.distance() ? decisive.threshold() : distance() / decisive.ratio();
  }
}
