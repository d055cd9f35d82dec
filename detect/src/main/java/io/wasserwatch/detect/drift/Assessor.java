package io.wasserwatch.detect.drift;

import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.Stream;

/** Runs the tests on one window: holds each of its scores against the threshold. */
final class Assessor {
  /** A distance of this many thresholds is critical. */
  static final double CRITICAL_RATIO = 5;

  /** An odd window is usual at its hour if that brings it this many times nearer. */
  private static final double EXPLAINED = 3;

  private final Scores scores;
  private final ReferenceModel model;
  private final Thresholds thresholds;
  private final ObservedWindow observed;
  private final DriftRule rule;
  private final QuantileVector vector;

  /** What every learned threshold is multiplied by. */
  private final double factor;

  Assessor(Scores scores, ReferenceModel model, Thresholds thresholds) {
    this.thresholds = thresholds;
    this.scores = scores;
    this.model = model;
    observed = scores.observed();
    rule = observed.rule();
    vector = observed.vector();
    factor = rule.sensitivity().factor() * model.pinned().fewSamplesFactor(observed);
  }

  Assessment assess(Onset onset) {
    List<TestResult> results = new ArrayList<>();
    TestResult pinned = pinned();
    // The factor guards against spikes in the tails, which cannot make the pinned test odd.
    double singleWindowFactor =
        pinned.ratio() > CRITICAL_RATIO ? 1 : singleWindowFactor(DriftTest.ROLLING);
    TestResult rolling =
        result(
            DriftTest.ROLLING,
            scores.rolling().meanDistance(),
            learned(DriftTest.ROLLING),
            singleWindowFactor,
            scores.rolling());
    double novelty = scores.latest().meanDistance();
    if (rolling.isOdd()
        && isUsualAtThisHour(Math.max(rolling.distance(), 1.5 * rolling.threshold()))) {
      double distance = scores.days().toSecond();
      double threshold = Math.max(rolling.threshold(), rolling.distance() / EXPLAINED);
      rolling = new TestResult(DriftTest.ROLLING, distance, threshold, threshold, scores.days());
      novelty = Math.min(novelty, distance);
    }
    results.add(rolling);
    if (rule.learnsThreshold() && model.trustsEarlierDays(observed)) {
      seasonal(results);
      hourly(results);
    }
    // A slow creep looks like yesterday too, but unlike a rush hour it never comes back.
    boolean excused =
        scores.hasDays()
            && EXPLAINED * scores.seasonal() < scores.pinned().meanDistance()
            && model.wasNearPinnedToday(observed);
    if (!excused) {
      results.add(pinned);
    }
    if (!observed.grid().isForSlices()) {
      if (observed.grid().isForCurves()) {
        length(results);
      }
      flatline(results, onset);
    }
    return new Assessment(scores, results, novelty, pinned.isOdd());
  }

  private boolean isUsualAtThisHour(double distance) {
    return EXPLAINED * scores.days().toSecond() < distance;
  }

  private void seasonal(List<TestResult> results) {
    if (scores.hasDays() && !thresholds.of(DriftTest.SEASONAL).isEmpty()) {
      // One day's few windows cannot follow a stream more closely than a week's do.
      double learned = Math.max(learned(DriftTest.SEASONAL), learned(DriftTest.ROLLING));
      double distance = scores.days().toSecond();
      results.add(
          result(
              DriftTest.SEASONAL,
              distance,
              asDistance(learned, scores.seasonal(), distance),
              singleWindowFactor(DriftTest.SEASONAL),
              scores.days()));
    }
  }

  private void hourly(List<TestResult> results) {
    HourlyReference.Gap gap = scores.hourly();
    if (gap != null && !thresholds.of(DriftTest.HOURLY).isEmpty()) {
      double learned = asDistance(learned(DriftTest.HOURLY), gap.score(), gap.distance());
      results.add(
          result(
              DriftTest.HOURLY,
              gap.distance(),
              learned,
              1,
              scores.hasDays() ? scores.days() : scores.rolling()));
    }
  }

  private TestResult pinned() {
    Neighbours near = scores.pinned();
    Grid grid = observed.grid();
    double distance =
        (grid.distance(vector, near.first()) + grid.distance(vector, near.second())) / 2;
    double learned =
        grid.isForSlices()
            ? learned(DriftTest.PINNED)
            : model.pinned().allowingForWander(learned(DriftTest.PINNED), vector, near);
    double threshold = threshold(asDistance(learned, near.meanDistance(), distance), near);
    return new TestResult(DriftTest.PINNED, distance, threshold, Double.POSITIVE_INFINITY, near);
  }

  /** Adds a result only for a stuck sensor. Its distance is from the windows that did vary. */
  private void flatline(List<TestResult> results, Onset onset) {
    double longest =
        rule.sensitivity().factor()
            * thresholds.learned(DriftTest.FLATLINE, model.windowMillis(), observed.grid());
    if (!vector.isConstant() || scores.repeats() <= longest) {
      return;
    }
    List<QuantileVector> varying =
        Stream.concat(scores.pinned().candidates().stream(), scores.rolling().candidates().stream())
            .filter(window -> !window.isConstant())
            .toList();
    if (varying.isEmpty()) {
      return;
    }
    Neighbours near = Neighbours.of(vector, varying, observed.grid());
    double distance = near.meanDistance();

    if (!(onset.isNone()
        && model.flatMillis(scores) < ReferenceModel.DAY
        && isUsualAtThisHour(distance))) {
      // The run grows without end, and says nothing of how grave the fault is.
      double threshold = distance / Math.min(2, scores.repeats() / longest);
      results.add(
          new TestResult(
              DriftTest.FLATLINE, distance, Math.max(threshold, rule.leastChange()), 0, near));
    }
  }

  /** Adds a result only for an odd length. */
  private void length(List<TestResult> results) {
    LongSummaryStatistics good = model.pinned().lengths;
    double ratio =
        rule.accepts() || good.getCount() < PinnedReference.CAPACITY
            ? lengthBeyondFence()
            : lengthBeyondRange(good);
    if (ratio > 1) {
      double distance =
          Math.max(scores.rolling().meanDistance(), Math.max(vector.roundingNoise(), 1e-100));
      results.add(
          new TestResult(
              DriftTest.LENGTH,
              distance,
              distance / ratio,
              2 * distance / ratio,
              scores.rolling()));
    }
  }

  /** The gap to the two nearest lengths of the last week, in Tukey's fences. */
  private double lengthBeyondFence() {
    List<QuantileVector> earlier = scores.rolling().candidates();
    double gap =
        earlier.stream()
            .mapToDouble(other -> Math.abs(other.samples() - vector.samples()))
            .sorted()
            .limit(2)
            .average()
            .orElseThrow();
    double fence = 1.5 * Quartiles.range(earlier.stream().mapToDouble(QuantileVector::samples));
    return gap / lengthLimit(ScoreHistory.smallSampleFactor(earlier.size()) * fence);
  }

  /**
   * Against a fixed standard, the limit is its range: a tolerance interval that 2 good curves in n
   * + 1 miss.
   */
  private double lengthBeyondRange(LongSummaryStatistics good) {
    return Math.abs(vector.samples() - (good.getMin() + good.getMax()) / 2.0)
        / lengthLimit((good.getMax() - good.getMin()) / 2.0);
  }

  /** Two points, or 5%, are never a change of length. */
  private double lengthLimit(double learned) {
    return factor * Math.max(learned, Math.max(2, 0.05 * (double) vector.samples()));
  }

  private double learned(DriftTest test) {
    return factor * thresholds.learned(test, model.windowMillis(), observed.grid());
  }

  private double singleWindowFactor(DriftTest test) {
    return thresholds.of(test).singleWindowFactor(model.windowMillis());
  }

  /** A threshold on a score, as the distance at which this window would have reached it. */
  private static double asDistance(double threshold, double score, double distance) {
    return score == 0 ? Double.POSITIVE_INFINITY : threshold * (distance / score);
  }

  private TestResult result(
      DriftTest test,
      double distance,
      double learned,
      double singleWindowFactor,
      Neighbours reference) {
    double singleWindow =
        Math.max(singleWindowFactor * learned, observed.grid().isForCurves() ? 0 : oneMoreSpike());
    return new TestResult(test, distance, threshold(learned, reference), singleWindow, reference);
  }

  /** Applies the user's limits, and keeps the threshold above sketch error and rounding. */
  private double threshold(double learned, Neighbours reference) {
    UnitFunction function = observed.window().function();
    double floor = Math.max(function.error(), reference.first().roundingNoise());
    double threshold = rule.learnsThreshold() ? learned : rule.metric().toNorm(rule.threshold());
    boolean isHeld = function instanceof QuantileFunction steps && steps.count() > vector.samples();
    if (rule.learnsThreshold()
        && !observed.grid().isForCurves()
        && (isHeld || function.hasFewValues())) {
      // Windows of counts or of held values are often alike, so their scores would make any novelty
      // odd.

      floor =
          Math.max(
              floor,
              Math.max(
                  observed.oneSampleAcross(reference.first()),
                  observed.oneSampleAcross(reference.second())));
    }
    return Math.max(threshold, Math.max(floor, rule.leastChange()));
  }

  /**
   * The distance that one further spike would make, if the window's two neighbours have the same
   * lowest and highest values. A sensor that reads 85 once in 200 times will now and then do so
   * twice in a window.
   */
  private double oneMoreSpike() {
    Neighbours near = scores.rolling();
    double alike = learned(DriftTest.ROLLING);
    return vector.hasExtremesOf(near.first(), alike) && vector.hasExtremesOf(near.second(), alike)
        ? Math.min(observed.oneSampleAcross(near.first()), observed.oneSampleAcross(near.second()))
        : 0;
  }
}
