package io.wasserwatch.detect.drift;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.window.Window;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What is normal for one stream: the past of each test, and how a window stands against it. */
final class ReferenceModel {
  static final long WEEK = 7 * Views.DAY;

  /** The hours of a week. A reference of longer windows goes back further to span as many. */
  static final int FEWEST_VIEWS = 168;

  /** The longest that a machine may stand still as a routine. No more of a flat run is learned. */
  private static final long LONG_WEEKEND = 3 * Views.DAY;

  /** An excuse must bring a view this many times nearer. */
  private static final double EXCUSE = 3;

  /** No score is learned as more than this many thresholds, so one violent fault raises none. */
  private static final double LARGEST_SCORE = 1.5;

  /**
   * A stream without noise learns this share of a distance. Its threshold is next to nothing, and
   * would take some fifteen alerts to grow. With all of it, KPI has a sixth more false pages.
   */
  private static final double FIRST_SHARE = 0.25;

  /** Scores cost little room, so they go back this many times as far as views. */
  private static final int SCORES_REACH = 3;

  static final List<DriftTest> ALL = List.of(DriftTest.values());

  /** A device's window is its slices laid end to end, which have no order in time and no length. */
  private static final List<DriftTest> OF_DEVICES = List.of(DriftTest.VALUES, DriftTest.FIVE);

  final Map<DriftTest, Reference> references = new EnumMap<>(DriftTest.class);
  final Views views = new Views();
  final Hours hours = new Hours();
  final Switches switches = new Switches();
  final Grain grain = new Grain();
  final FlatRun flatRun = new FlatRun();

  /** The step of the next whole window. */
  long nextStep;

  /** The usual time from one whole window to the next; 0 until it is known. */
  double windowMillis;

  double usualSamples;
  long lastEnd = Long.MIN_VALUE;

  /** The past as it is stored apart. Null if it is not, or has yet to be loaded from there. */
  @Nullable SampledPast stored;

  boolean lacksPast;

  Reference of(DriftTest test) {
    return references.computeIfAbsent(test, Reference::new);
  }

  /** Holds a window against every test that applies. Changes nothing. */
  Assessment assess(ObservedWindow observed, Onset onset) {
    return assess(observed, onset, observed.grid().isForSlices() ? OF_DEVICES : ALL);
  }

  Assessment assess(ObservedWindow observed, Onset onset, List<DriftTest> tests) {
    List<TestResult> results = new ArrayList<>(tests.size());
    for (DriftTest test : tests) {
      // The day's view changes only on the hour.
      boolean isDue = test != DriftTest.DAY || !onset.isNone() || endsAnHour(observed);
      QuantileVector view = isDue ? views.of(test, observed, windowMillis()) : null;

      if (view != null
          && !(test.isBarycentre()
              && views.isInTransit(
                  test.span,
                  observed.vector(),
                  new Assessment(observed, results).values().threshold()))) {
        results.add(
            test == DriftTest.STUCK ? stuck(observed, onset) : run(test, view, observed, onset));
      }
    }
    return new Assessment(observed, results);
  }

  private boolean endsAnHour(ObservedWindow observed) {
    return Math.floorDiv(observed.end(), Views.HOUR) != Math.floorDiv(lastEnd, Views.HOUR);
  }

  private TestResult run(
      DriftTest test, QuantileVector view, ObservedWindow observed, Onset onset) {
    ScoreHistory history = of(test).history;
    Thresholds thresholds = new Thresholds(observed, this);
    // Views that share a sample with this one say nothing of it.
    long apart = view.step() - windowsIn(test) + (observed.window().isWhole() ? 1 : 0);
    List<QuantileVector> past = past(test, observed, Math.min(apart, onset.step()), false);
    double threshold =
        past.isEmpty()
            ? Double.POSITIVE_INFINITY
            : thresholds.of(test, view, history.beforeEpisode);
    double distance = score(test, view, past, observed, onset, threshold);
    double alone = thresholds.alone(test, history.beforeEpisode, threshold);
    return onset.isNone()
        ? new TestResult(test, view, past, distance, threshold, alone, distance, alone)
        : new TestResult(
            test,
            view,
            past,
            distance,
            threshold,
            alone,
            score(test, view, past(test, observed, apart, true), observed, Onset.NONE, threshold),
            thresholds.alone(test, history.latest, thresholds.of(test, view, history.latest)));
  }

  private List<QuantileVector> past(
      DriftTest test, ObservedWindow observed, long before, boolean withEpisode) {
    return test == DriftTest.PROFILE
        ? hours.profiles(observed.start(), before)
        : of(test).before(before, withEpisode);
  }

  /**
   * An odd view is excused if it is like those of this hour on other days, if it holds a usual
   * switch, or if it is like its neighbours but for the chance of sampling.
   */
  private double score(
      DriftTest test,
      QuantileVector view,
      List<QuantileVector> past,
      ObservedWindow observed,
      Onset onset,
      double threshold) {
    double distance = Neighbours.of(test, view, past, observed.grid()).distance();
    if (test == DriftTest.DAY
        || test == DriftTest.PROFILE
        || Double.isInfinite(distance)
        || distance <= threshold) {
      return distance;
    }
    long middle = observed.start() - (long) (windowMillis * (test.span - 1) / 2);
    ToDoubleFunction<List<Hours.Hour>> toDay =
        day ->
            test == DriftTest.STEPS
                ? Hours.ofSteps(view, day)
                : Hours.ofValues(view, day, observed.grid());
    double atThisHour = hours.distance(middle, onset.step(), toDay);
    if (EXCUSE * atThisHour < distance) {
      return Math.min(EXCUSE * atThisHour, threshold);
    }
    if (!test.viewsValues()
        || observed.grid().isForCurves()
        || !observed.rule().learnsThreshold()) {
      return distance;
    }
    boolean isExcused =
        (test == DriftTest.VALUES && switches.isUsual(observed, onset.step()))
            || EXCUSE * SamplingBand.distance(test, view, past, observed.grid()) < distance;
    return isExcused ? threshold : distance;
  }

  /** Whether part of a window lies within what this hour had on other days. */
  boolean mayBeRoutine(TestResult part, long time) {
    return EXCUSE * hours.distance(time, Long.MAX_VALUE, day -> Hours.ofPart(part.view(), day))
        < part.distance();
  }

  /** Whether the rest of a window may yet excuse the part that has come, as in a slow cycle. */
  static boolean mayEndAsUsual(Assessment filledUp) {
    double least = Neighbours.leastDistance(filledUp);
    return least <= filledUp.values().threshold() && EXCUSE * least < filledUp.values().distance();
  }

  /** The distance is the run. It grows without end, so it counts for two thresholds at most. */
  private TestResult stuck(ObservedWindow observed, Onset onset) {
    QuantileVector vector = observed.vector();
    double run = (double) flatRun.repeats(observed);
    double limit = Double.POSITIVE_INFINITY;
    List<QuantileVector> others = List.of();
    if (vector.isConstant() || observed.isRepeatOf(flatRun.window)) {
      double learned =
          new Thresholds(observed, this)
              .of(DriftTest.STUCK, vector, of(DriftTest.STUCK).history.beforeEpisode);
      if (run > Math.max(learned, vector.isConstant() ? 0 : 3.0 * (double) vector.samples())) {
        others = new ArrayList<>(of(DriftTest.VALUES).before(onset.step(), false));
        others.removeIf(vector::hasValuesOf);
        double distance =
            Neighbours.of(DriftTest.STUCK, vector, others, observed.grid()).distance();
        boolean isRoutine =
            onset.isNone()
                && flatMillis(observed) < Views.DAY
                && EXCUSE
                        * hours.distance(
                            observed.start(),
                            onset.step(),
                            day -> Hours.ofValues(vector, day, observed.grid()))
                    < distance;
        boolean matters = Double.isFinite(distance) && distance > observed.rule().leastChange();
        limit = matters && !isRoutine ? Math.max(learned, run / 2) : limit;
      }
    }
    return new TestResult(DriftTest.STUCK, vector, others, run, limit, limit, run, limit);
  }

  private double flatMillis(ObservedWindow observed) {
    return windowMillis * (double) flatRun.repeats(observed) / (double) observed.vector().samples();
  }

  /**
   * Learns from a whole window.
   *
   * @param isGrave whether it belongs to a fault that must not widen the thresholds
   * @param teachesHours whether it may make its time of day usual
   */
  void learn(Assessment assessment, boolean inEpisode, boolean isGrave, boolean teachesHours) {
    ObservedWindow observed = assessment.observed();
    boolean isRepeat = observed.isRepeatOf(flatRun.window);
    for (TestResult result : assessment.results()) {
      DriftTest test = result.test();
      if (test == DriftTest.STUCK) {
        if (!Double.isNaN(result.novelty())
            && (!result.isOdd() || flatMillis(observed) <= LONG_WEEKEND)) {
          addScore(test, result.novelty(), inEpisode);
        }
      } else if (!isRepeat && (test != DriftTest.DAY || endsAnHour(observed))) {
        // A fault's second window has one neighbour yet. One fault is to be one large score.
        boolean isSecond = test.span == 1 && inEpisode && of(test).episode.seen == 1;
        if (!isSecond
            && Double.isFinite(result.novelty())
            && !assessment.isStuck()
            && (observed.rule().accepts() || !result.isOdd())) {
          addScore(
              test,
              bounded(result, isGrave) / (test == DriftTest.LENGTH ? 1 : samplesFactor(observed)),
              inEpisode);
        }
        if (test != DriftTest.PROFILE) {
          of(test)
              .add(
                  test,
                  result.view(),
                  inEpisode,
                  Reference.capacity(test, observed.grid()),
                  horizon(test));
        }
      }
    }
    if (teachesHours && !observed.grid().isForCurves() && windowMillis <= Views.DAY) {
      // At this distance from what its hour keeps, any window that would be a warning is excused.
      double near = Severities.WARNING * assessment.values().threshold() / EXCUSE;
      hours.add(assessment, near, windowMillis());
    }
    if (!isGrave && !(inEpisode && observed.window().source() == Window.Source.HISTOGRAM)) {
      grain.add(observed.window(), flatRun.window);
    }
    switches.forgetBefore(nextStep - (long) horizon(DriftTest.VALUES));
    if (!isGrave && assessment.values().ratio() >= 1) {
      switches.add(observed);
    }
    flatRun.add(observed);
    if (!isRepeat) {
      views.add(observed);
      nextStep++;
    }
    double samples = (double) observed.vector().samples();
    usualSamples +=
        (samples - usualSamples) / Math.min((double) nextStep, horizon(DriftTest.VALUES));
    double gap =
        (double) (observed.end() - (lastEnd == Long.MIN_VALUE ? observed.start() : lastEnd));
    // A moving average, in which a break counts as one missing window, and a clock set back as
    // none.
    if (gap > 0) {
      windowMillis =
          windowMillis < 1
              ? gap
              : windowMillis + (Math.min(gap, 2 * windowMillis) - windowMillis) / 16;
    }
    lastEnd = observed.end();
    if (!inEpisode && !isRepeat && nextStep == ScoreHistory.SETTLED) {
      rescore(DriftTest.VALUES, observed.grid());
    }
  }

  /** What is learned of a result's distance. */
  private double bounded(TestResult result, boolean isGrave) {
    double most = (isGrave ? 1 : LARGEST_SCORE) * result.noveltyAlone();
    boolean isFlat = !isGrave && of(result.test()).history.latest.p90() == 0;
    return Math.min(
        result.novelty(), isFlat ? Math.max(most, FIRST_SHARE * result.novelty()) : most);
  }

  void addScore(DriftTest test, double score, boolean inEpisode) {
    ScoreHistory history = of(test).history;
    // Long runs of one value are forgotten sooner, or an old fault would hide the next.
    history.add(score, (test == DriftTest.STUCK ? 1 : SCORES_REACH) * horizon(test));
    history.beforeEpisode = inEpisode ? history.beforeEpisode : history.latest;
  }

  /**
   * Scores the first views among each other. Each was scored against fewer than there are now, and
   * so too high.
   */
  void rescore(DriftTest test, Grid grid) {
    Reference reference = of(test);
    List<QuantileVector> all = reference.normal.items;
    boolean isWhole = reference.normal.seen == all.size() || reference.history.scores.seen == 0;
    if (isWhole && all.size() >= 2 * test.span) {
      reference.history = new ScoreHistory(test);
      all = List.copyOf(all);
      for (QuantileVector view : all) {
        List<QuantileVector> others =
            all.stream()
                .filter(other -> Math.abs(other.step() - view.step()) >= test.span)
                .toList();
        Neighbours near = Neighbours.of(test, view, others, grid);
        // Among three windows, one outlier would be a neighbour of both the others.
        addScore(
            test,
            all.size() > 3 ? near.distance() : grid.distance(view, requireNonNull(near.nearest())),
            false);
      }
    }
  }

  /** Takes the thresholds from the open episode alone, if it has made the stream noisier. */
  boolean adaptThresholds() {
    boolean hasChanged = false;
    for (DriftTest test : ALL) {
      hasChanged |= of(test).history.adaptTo(of(test).episode.seen, SCORES_REACH * horizon(test));
    }
    return hasChanged;
  }

  void endEpisode(Reference.Ending ending, Grid grid) {
    references.forEach(
        (test, reference) ->
            reference.endEpisode(ending, Reference.capacity(test, grid), horizon(test)));
  }

  /** Drops the views that pass a test from the references, as long as two are left. */
  void unlearn(Predicate<QuantileVector> isFaulty) {
    references.forEach(
        (test, reference) -> {
          List<QuantileVector> all = reference.normal.items;
          if (test.viewsValues() && all.stream().filter(isFaulty.negate()).count() >= 2) {
            all.removeIf(isFaulty);
            reference.latest.removeIf(isFaulty);
          }
        });
    hours.removeIf(hour -> hour.windows().stream().anyMatch(isFaulty));
  }

  /**
   * A window with fewer samples than usual is noisier, by the root of their ratio. One with more is
   * less so, but the reference's half of the noise stays.
   */
  double samplesFactor(ObservedWindow observed) {
    boolean isSampled = !observed.grid().isForCurves() || observed.grid().isForSlices();
    double ratio =
        isSampled && usualSamples > 0 ? usualSamples / (double) observed.vector().samples() : 1;
    return Math.sqrt(Math.max(ratio, (1 + ratio) / 2));
  }

  long windowsIn(DriftTest test) {
    return test == DriftTest.DAY
        ? Math.max(2, Math.round((double) Views.DAY / windowMillis()))
        : test.span;
  }

  /** The views that a test's past spans: a week's, and at least 168. Of days, two weeks and one. */
  double horizon(DriftTest test) {
    return test == DriftTest.DAY
        ? (double) (2 * WEEK + Views.DAY) / Math.max((double) Views.HOUR, windowMillis)
        : Math.max(FEWEST_VIEWS, (double) WEEK / windowMillis());
  }

  double windowMillis() {
    return Math.max(1, windowMillis);
  }
}
