package io.wasserwatch.detect.drift;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.episode.TimePhrases;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns assessed windows into alerts, and tells the model what to learn from them.
 *
 * <pre>
 * normal ─ odd ─▶ pending ─ enough evidence, or 3 in a row ─▶ firing ─▶ recovered or rebaselined
 *                    └─ not odd ─▶ normal                      └─ larger or different ─▶ firing
 * </pre>
 */
final class EpisodeStateMachine {
  /** Windows in a row that chance does not explain: 1 in 100 becomes 1 in a million. */
  static final int LASTING = 3;

  /** At this share of its threshold a window is as near as it usually is. */
  private static final double PLAINLY_NORMAL = 0.8;

  /** With this, an episode's unrest halves in seven windows. */
  private static final double FADING = 0.9;

  private final DriftState stream;
  private final EpisodeState state;
  private final ReferenceModel model;
  private final ObservedWindow observed;
  private final Findings findings;
  private final Consumer<Alert> alerts;
  private Assessment assessment;

  /** For one window. */
  EpisodeStateMachine(
      DriftState stream, Assessment assessment, Findings findings, Consumer<Alert> alerts) {
    this.stream = stream;
    this.assessment = assessment;
    this.findings = findings;
    this.alerts = alerts;
    state = stream.episode;
    model = stream.model;
    observed = assessment.observed();
  }

  /** Hands on the alerts that the window causes, learns it, and returns whether it was accepted. */
  boolean advance() {
    if (state.onset.isNone() && assessment.isOdd()) {
      begin();
    }
    QuantileVector last = model.views.last();
    state.gradual &= !state.onset.isNone() && last != null && isNear(last, observed.vector());
    state.length += !state.onset.isNone() && observed.window().isWhole() ? 1 : 0;
    Alert open = state.alerts.open();
    boolean isAccepted = false;
    if (open != null) {
      isAccepted = whileFiring(open);
    } else if (!state.onset.isNone()) {
      whilePending();
    }
    if (observed.window().isWhole()) {
      boolean inEpisode = !state.onset.isNone();
      if (inEpisode && windowsSinceFiring() >= 2 && assessment.values().isOdd()) {
        state.unrest = Math.max(FADING * state.unrest, assessment.values().novelty());
      }
      boolean isKeptOut = state.grave || (inEpisode && !observed.rule().accepts());
      model.learn(
          observed.rule().accepts() ? assessment : withoutStandard(),
          inEpisode,
          isKeptOut,
          !state.grave || isOverdue());
    }
    return isAccepted;
  }

  /** If no change is ever accepted, the barycentres' references stay as they first filled up. */
  private Assessment withoutStandard() {
    return new Assessment(
        observed,
        assessment.results().stream()
            .filter(
                result ->
                    !result.test().isBarycentre()
                        || model.of(result.test()).normal.seen < ScoreHistory.SETTLED)
            .toList());
  }

  /** Takes the first part of a window. It can only raise an alert, and one that pages. */
  void preview() {
    if (state.alerts.open() != null) {
      if (isDifferent()) {
        supersedeByDifferent();
      }
    } else if (pagesAlone()) {
      if (state.onset.isNone()) {
        begin();
      }
      state.gradual = false;
      fire();
    }
  }

  /** Takes the readings of a {@link Relapse}. They are a new fault if they are critical. */
  void relapse() {
    if (pagesAlone() && severity() == Alert.Severity.CRITICAL) {
      state.relapse.hasCome = true;
      supersedeByDifferent();
    }
  }

  private boolean pagesAlone() {
    return assessment.values().distance() > assessment.values().alone()
        && severity() != Alert.Severity.INFO;
  }

  private Alert.Severity severity() {
    return Severities.of(assessment, stream, Alert.SeenBefore.NEVER).severity();
  }

  private void begin() {
    state.span = assessment.shortestOdd();
    DriftTest test =
        state.span == 1
            ? DriftTest.VALUES
            : assessment.results().stream()
                .filter(result -> result.test().span == state.span)
                .findFirst()
                .orElseThrow()
                .test();
    long earlier = model.windowsIn(test) - 1;
    // One odd hour is enough for the day's view, so its change is not a day old when it shows.
    long age = test == DriftTest.DAY ? 0 : (long) ((double) earlier * model.windowMillis);
    state.onset = new Onset(observed.vector().step() - earlier, observed.start() - age);
    List<QuantileVector> recent = model.views.recent;
    state.gradual =
        IntStream.range(1, recent.size()).allMatch(i -> isNear(recent.get(i - 1), recent.get(i)));
  }

  /** Whether a step from one window to the next is too small to be a warning by itself. */
  private boolean isNear(QuantileVector one, QuantileVector next) {
    return observed.grid().distance(one, next)
        < Severities.WARNING * assessment.values().threshold();
  }

  private void whilePending() {
    if (!assessment.isOdd()) {
      stream.endEpisode(observed.rule());
      return;
    }
    // Overlapping windows share their samples, so only whole ones add to the evidence.
    double total = state.evidence + assessment.largest(TestResult::evidence);
    state.evidence = observed.window().isWhole() ? total : state.evidence;
    if (++state.streak >= run(LASTING) || total >= 1) {
      state.span = Math.max(state.span, assessment.shortestOdd());
      fire();
    }
  }

  private boolean whileFiring(Alert open) {
    int shortest = assessment.shortestOdd();
    state.span = shortest > 1 ? Math.min(shortest, state.span) : state.span;
    double own = assessment.largest(state.span, TestResult::ratio);
    // A barycentre in transit says nothing of whether the change that it found is over.
    boolean isUnseen =
        state.span < DriftTest.DAY.span
            && assessment.results().stream().noneMatch(result -> result.test().span == state.span);
    state.streak = own >= 1 ? 0 : state.streak + (isUnseen ? 0 : 1);
    if (!observed.window().isWhole()) {
      return false;
    }
    // A restless fault may spare two windows. One may be spared by a faint fault, or by one that is
    // too young to have shown its unrest.
    boolean isRestless = state.unrest >= 2 * assessment.values().threshold() / 3;
    boolean isUnclear = open.rating().severity() == Alert.Severity.INFO || state.length <= LASTING;
    int more = isRestless ? 2 : isUnclear ? 1 : 0;
    if (state.streak >= run(LASTING * LASTING)
        || (own < PLAINLY_NORMAL
            && state.streak > more * observed.window().series().spec().overlap())) {
      TestResult lingering = lingering();
      if (lingering == null) {
        recover();
        return false;
      }
      state.span = Math.max(state.span, lingering.test().span);
    }
    TestResult lasting =
        Objects.requireNonNullElse(assessment.of(DriftTest.TWELVE), assessment.values());
    if (lasting.ratio() > 1.1 * state.peak) {
      state.peak = lasting.ratio();
      state.peakAt = state.length;
    }
    if (isOverdue() && model.adaptThresholds()) {
      assessment = state.shown.excuse(model.assess(observed, state.onset));
    }
    if (isDifferent()) {
      supersedeByDifferent();
    } else if (assessment.isOdd() && isGraver(open)) {
      fire();
    } else if (own >= 1 && isAcceptable(open)) {
      String lasted = TimePhrases.duration(observed.end() - state.onset.time());
      resolve(
          Alert.Status.REBASELINED,
          findings.change(assessment),
          "accepted as normal after " + lasted + ": ");
      stream.acceptEpisode(assessment);
      assessment = model.assess(observed, Onset.NONE);
      return true;
    }
    return false;
  }

  /** A barycentre that is still odd, and that this window is more like than like its past. */
  private @Nullable TestResult lingering() {
    for (TestResult result : assessment.results()) {
      if (result.test().isBarycentre()
          && result.isOdd()
          && observed.grid().distance(observed.vector(), result.view()) < fromPastOf(result)) {
        return result;
      }
    }
    return null;
  }

  /** How far a barycentre would be from its past if all its windows were like this one. */
  private double fromPastOf(TestResult barycentre) {
    return Neighbours.of(barycentre.test(), observed.vector(), barycentre.past(), observed.grid())
        .distance();
  }

  private void recover() {
    resolve(Alert.Status.RECOVERED, findings.recovery(assessment), "");
    model.views.keepLast((state.streak - 1) / run(1));
    stream.endEpisode(observed.rule());
    assessment = model.assess(observed, Onset.NONE);
  }

  /**
   * Whether the window is unlike the episode too. A device's one fault moves through its sensors.
   */
  private boolean isDifferent() {
    TestResult values = assessment.values();
    return !observed.grid().isForSlices()
        && windowsSinceFiring() > LASTING
        && values.isOdd()
        && values.novelty()
            > Math.max(Severities.WARNING * values.noveltyAlone(), 2 * state.unrest);
  }

  /** Under a critical alert that has long stood, the baseline moves on for the new fault's sake. */
  private void supersedeByDifferent() {
    if (isOverdue() && !isKnownFault()) {
      stream.acceptEpisode(assessment);
      assessment = model.assess(observed, Onset.NONE, List.of(DriftTest.VALUES));
      state.onset = new Onset(observed.vector().step(), observed.start());
    }
    state.span = 1;
    state.gradual = false;

    fire();
  }

  /**
   * Whether the sensor has stuck, or the change has grown by half and reached a higher severity.
   */
  private boolean isGraver(Alert open) {
    Explanation told = open.evidence().explanation();
    if (assessment.isStuck()
        && told != null
        && !told.changed().contains(Explanation.Aspect.STUCK)) {
      return true;
    }
    double growth =
        observed.grid().isForSlices() && open.rating().severity() != Alert.Severity.INFO
            ? Severities.CRITICAL
            : Severities.WARNING;
    // The window of a relapse may hold the earlier fault too.
    return assessment.distance() > growth * state.told
        && !(state.relapse.hasCome && windowsSinceFiring() == 0)
        && severity().compareTo(open.rating().severity()) > 0;
  }

  /** By default, time makes nothing normal that is critical, or that is still getting worse. */
  private boolean isAcceptable(Alert open) {
    boolean stands =
        (open.rating().severity() == Alert.Severity.CRITICAL
                && !observed.rule().direction().isHarmless(open))
            || 3 * (state.length - state.peakAt) < state.length;
    return isOverdue()
        && !assessment.isStuck()
        && !isKnownFault()
        && !(stands && observed.rule().acceptsWithCare());
  }

  /** An alert's first two windows are new whatever they hold, and the next show its unrest. */
  private long windowsSinceFiring() {
    return state.alerts.open() == null ? 0 : observed.vector().step() - state.firedAt;
  }

  private boolean isOverdue() {
    DriftRule rule = observed.rule();
    return state.length >= rule.acceptAfter()
        && observed.end() - state.onset.time() >= rule.acceptAfterMillis();
  }

  private void fire() {
    Alert.SeenBefore seen = state.recurrence.record(observed, assessment.distance());
    Alert.Rating rating = Severities.of(assessment, stream, seen);
    Findings.Finding found = findings.change(assessment);
    state.alerts.fireDrift(
        observed.grid().isForSlices() ? Alert.Type.JOINT : Alert.Type.DRIFT,
        observed.window().series(),
        found.evidence(),
        found.sentence(),
        rating,
        alerts);
    if (!observed.grid().isForSlices()) {
      state.shown.add(
          new LabelledWindows.Entry(
              requireNonNull(state.alerts.open()).id(), observed.vector(), false, ""));
    }
    // What a stream does in its first week may be its routine, however violent, and stays known.
    state.grave |=
        isKnownFault()
            || (rating.severity() == Alert.Severity.CRITICAL
                && stream.age() > ReferenceModel.WEEK
                && assessment.values().isOdd());
    state.told =
        Math.max(
            assessment.distance(),
            assessment.decisive().test().isBarycentre() ? fromPastOf(assessment.decisive()) : 0);
    state.firedAt = observed.vector().step();

    state.streak = 0;
  }

  private boolean isKnownFault() {
    return state.shown.faultLike(assessment).isPresent();
  }

  private int run(int windows) {
    return observed.window().series().spec().run(windows);
  }

  private void resolve(Alert.Status reason, Findings.Finding found, String prefix) {
    alerts.accept(state.alerts.resolve(reason, found.evidence(), prefix + found.sentence()));
  }
}
