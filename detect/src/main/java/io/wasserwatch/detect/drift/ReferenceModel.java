package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.window.Window;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** What is normal for one stream: the references that its windows are scored against. */
final class ReferenceModel {
  static final long DAY = Duration.ofDays(1).toMillis();

  /**
   * The longest that a machine may stand still as a routine. No more of one flat run is learned.
   */
  private static final long LONG_WEEKEND = 3 * DAY;

  final RollingReference rolling = new RollingReference();
  final SeasonalReference seasonal = new SeasonalReference();
  final HourlyReference hourly = new HourlyReference();
  final PinnedReference pinned = new PinnedReference();
  final FlatRun flatRun = new FlatRun();
  final Thresholds thresholds = new Thresholds();

  /** The usual time from one whole window to the next; 0 until it is known. */
  double windowMillis;

  long lastEnd = Long.MIN_VALUE;
  long nearPinnedAt;
  long earlierDaysCountFrom = Long.MIN_VALUE;

  /** Whether {@link #endWarmUp} has been called. */
  boolean isReady() {
    return !pinned.windows().isEmpty();
  }

  /**
   * The window's step, or the next that follows the latest window if the stream's clock was set
   * back.
   */
  long stepOf(Window window) {
    if (rolling.latest.isEmpty() || window.step() > rolling.last().step()) {
      return window.step();
    }
    long last = rolling.last().step();
    return last + 1 + Math.floorMod(window.step() - last - 1, window.series().spec().overlap());
  }

  /** Drops the hours after this time, which a clock that was fast has filled. */
  void rewindTo(long time) {
    seasonal.dropAfter(time);
    hourly.means.tailMap(time).clear();
    lastEnd = time;
    nearPinnedAt = Math.min(nearPinnedAt, time);
    earlierDaysCountFrom = Math.min(earlierDaysCountFrom, time + 2 * DAY);
  }

  /** Scores a window, and holds the scores against the thresholds. Changes nothing. */
  Assessment assess(ObservedWindow observed, Onset onset) {
    QuantileVector vector = observed.vector();
    Grid grid = observed.grid();
    Neighbours latest = Neighbours.of(vector, before(observed, Onset.NONE), grid);
    Scores scores =
        new Scores(
            observed,
            onset.isNone() ? latest : Neighbours.of(vector, before(observed, onset), grid),
            latest,
            seasonal.onEarlierDays(observed, onset),
            hourly.compare(observed.window(), onset),
            Neighbours.trimmed(vector, pinned.inUse(), grid),
            flatRun.repeats(observed),
            grid.trimmedDistance(vector, rolling.last()));
    return new Assessor(scores, this, thresholds).assess(onset);
  }

  private List<QuantileVector> before(ObservedWindow observed, Onset onset) {
    List<QuantileVector> windows = rolling.windows(other -> observed.isComparableTo(other, onset));
    return windows.isEmpty() ? pinned.windows() : windows;
  }

  /** Takes a whole window of the warm-up. */
  void warmUp(ObservedWindow observed) {
    pinned.lengths.accept(observed.vector().samples());
    thresholds.of(DriftTest.FLATLINE).add((double) flatRun.repeats(observed), horizon());
    addToReferences(observed);
    recordLatest(observed, false);
  }

  /**
   * Takes a window that an earlier release found normal. Its time and its ties are not known, so
   * the flatline test assumes the most that they can be.
   */
  void inherit(QuantileVector vector) {
    thresholds
        .of(DriftTest.FLATLINE)
        .add(vector.isConstant() ? Double.MAX_VALUE / 1e9 : (double) vector.samples(), horizon());
    rolling.offer(vector, Integer.MAX_VALUE, horizon());
    rolling.recordLatest(vector, false);
  }

  /** Takes one of the latest windows of an episode that an earlier release left open. */
  void inheritOdd(QuantileVector vector) {
    rolling.recordLatest(vector, true);
  }

  /** Pins the windows so far, and draws the first thresholds from their distances to each other. */
  void endWarmUp(ObservedWindow observed, Onset onset) {
    Grid grid = observed.grid();
    List<QuantileVector> windows = rolling.windows(other -> other.step() < onset.step());
    Neighbours.leaveOneOut(windows, new ArrayList<>(), grid::leastDistance, grid::distance)
        .forEach(score -> thresholds.of(DriftTest.ROLLING).add(score, horizon()));
    pinned.pin(windows, PinnedReference.CAPACITY);
    scorePinned(grid);
    nearPinnedAt = observed.end();
    thresholds.refresh();
  }

  /**
   * Starts from windows that were not judged under this model, and from scores that were worked out
   * elsewhere.
   */
  void train(
      List<ObservedWindow> all, List<QuantileVector> normal, double[] scores, double usualMillis) {
    ObservedWindow last = all.get(all.size() - 1);
    for (ObservedWindow window : all) {
      rolling.sample.add(window.vector());
      rolling.recordLatest(window.vector(), false);
    }
    long windows =
        (last.vector().step() - all.get(0).vector().step())
            / last.window().series().spec().overlap();
    rolling.thinning.stride = Math.max(1, windows / all.size());
    pinned.pin(normal, PinnedReference.CAPACITY);
    for (double score : scores) {
      thresholds.of(DriftTest.ROLLING).add(score, Double.POSITIVE_INFINITY);
      thresholds.of(DriftTest.PINNED).add(score, Double.POSITIVE_INFINITY);
    }
    thresholds.refresh();
    windowMillis = usualMillis;
    lastEnd = last.end();
  }

  private void scorePinned(Grid grid) {
    thresholds.forget(DriftTest.PINNED);
    pinned
        .scoresAmongEachOther(grid)
        .forEach(score -> thresholds.of(DriftTest.PINNED).add(score, Double.POSITIVE_INFINITY));
  }

  /** Learns from a whole window that has been judged. */
  void learn(Assessment assessment, Phase phase) {
    Scores scores = assessment.scores();
    ObservedWindow observed = scores.observed();
    double fewSamplesFactor = pinned.fewSamplesFactor(observed);
    if (phase != Phase.OVERDUE) {
      addToReferences(observed);
    }
    if (!assessment.isStuck() || flatMillis(scores) <= LONG_WEEKEND) {
      thresholds.of(DriftTest.FLATLINE).add((double) scores.repeats(), horizon());
    }
    if (!assessment.isStuck()) {
      // Later windows of an episode count by their nearest, so that one fault is one large score.
      boolean goesOn = phase != Phase.NORMAL && phase != Phase.ONSET;
      double novelty =
          goesOn ? Math.min(assessment.novelty(), scores.latest().toFirst()) : assessment.novelty();
      thresholds.of(DriftTest.ROLLING).add(novelty / fewSamplesFactor, horizon());
    }
    // Only an episode's first window counts, or one long fault would hide the next.
    if (phase == Phase.NORMAL || phase == Phase.ONSET) {
      if (scores.hasDays()) {
        thresholds.of(DriftTest.SEASONAL).add(scores.seasonal() / fewSamplesFactor, horizon());
      }
      if (scores.hourly() != null) {
        thresholds.of(DriftTest.HOURLY).add(scores.hourly().score() / fewSamplesFactor, horizon());
      }
    }
    // A device's references grow only when it is retrained.
    boolean grows =
        phase == Phase.NORMAL && !observed.grid().isForSlices() && pinned.offer(observed.vector());
    if (grows && !hasAccepted()) {
      scorePinned(observed.grid());
    } else if (phase == Phase.NORMAL || phase == Phase.WANDERING) {
      thresholds
          .of(DriftTest.PINNED)
          .add(scores.pinned().meanDistance() / fewSamplesFactor, Double.POSITIVE_INFINITY);
    }
    nearPinnedAt = assessment.pinnedWasOdd() ? nearPinnedAt : observed.end();
    recordLatest(observed, phase != Phase.NORMAL && phase != Phase.ACCEPTED);
    if (phase == Phase.NORMAL) {
      thresholds.refresh();
    }
  }

  /** Takes a whole window that a person's label excuses. Its scores would widen the thresholds. */
  void learnExcused(ObservedWindow observed) {
    addToReferences(observed);
    recordLatest(observed, false);
  }

  /** Adds the latest windows to what is normal. */
  void acceptLatest() {
    if (isReady()) {
      pinned.add(rolling.latest);
      pinned.useAll();
      // The change must have been seen on two days before it is usual at any hour.
      earlierDaysCountFrom = lastEnd + 2 * DAY;
    }
  }

  /** Drops the windows that pass a test from the references, as long as two are left. */
  void unlearn(Predicate<QuantileVector> isFaulty) {
    List<QuantileVector> kept = pinned.windows().stream().filter(isFaulty.negate()).toList();
    if (kept.size() >= 2 && kept.size() < pinned.windows().size()) {
      pinned.pin(kept, kept.size());
      pinned.useAll();
    }
    if (rolling.sample.stream().filter(isFaulty.negate()).count() >= 2) {
      rolling.sample.removeIf(isFaulty);
    }
  }

  /** Takes the last week as normal, both what came before the change and the change. */
  void accept() {
    // Half of the room is left for the next windows, as the change may be a small part of the week.
    pinned.pin(rolling.windows(any -> true), PinnedReference.CAPACITY / 2);
    acceptLatest();
    thresholds.refresh();
  }

  private boolean hasAccepted() {
    return earlierDaysCountFrom != Long.MIN_VALUE;
  }

  private void addToReferences(ObservedWindow observed) {
    rolling.offer(observed.vector(), observed.grid().rollingCapacity(), horizon());
    if (!observed.grid().isForCurves() && windowMillis <= DAY) {
      seasonal.add(observed.vector(), observed.start());
      hourly.add(observed.window());
    }
  }

  private void recordLatest(ObservedWindow observed, boolean inEpisode) {
    rolling.recordLatest(observed.vector(), inEpisode);
    flatRun.recordLatest(observed);
    double gap =
        (double) (observed.end() - (lastEnd == Long.MIN_VALUE ? observed.start() : lastEnd));
    // A moving average, in which a break counts as no more than one missing window.
    windowMillis =
        windowMillis < 1
            ? gap
            : windowMillis + (Math.min(gap, 2 * windowMillis) - windowMillis) / 16;
    lastEnd = observed.end();
  }

  /** The windows that "the last week" stands for: those of a week, and at least 168. */
  private double horizon() {
    return Math.max(7 * 24, 7 * DAY / windowMillis());
  }

  double windowMillis() {
    return Math.max(1, windowMillis);
  }

  /** About the time for which a constant window's value has stood. */
  double flatMillis(Scores scores) {
    return windowMillis * (double) scores.repeats() / (double) scores.observed().vector().samples();
  }

  /** About the time that the rolling reference covers. */
  long rollingMillis() {
    return (long) ((double) rolling.span() * windowMillis);
  }

  /** How far apart two windows of one mode of the stream may be. */
  double modeRadius(Grid grid) {
    return thresholds.learned(DriftTest.ROLLING, windowMillis, grid);
  }

  PinnedReference pinned() {
    return pinned;
  }

  boolean trustsEarlierDays(ObservedWindow observed) {
    return observed.start() >= earlierDaysCountFrom;
  }

  boolean wasNearPinnedToday(ObservedWindow observed) {
    return observed.end() - nearPinnedAt < DAY;
  }
}
