package io.wasserwatch.job.stream;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.duplicate.MatchRule;
import io.wasserwatch.job.format.DeadLetter;
import io.wasserwatch.job.metric.Count;
import io.wasserwatch.job.metric.Level;
import io.wasserwatch.job.operator.AlertOutput;
import io.wasserwatch.job.operator.TimedOperator;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.rule.KnownFaults;
import io.wasserwatch.job.rule.StreamRules;
import io.wasserwatch.job.rule.WindowOptions;
import io.wasserwatch.job.state.Bundle;
import io.wasserwatch.job.state.Initializer;
import io.wasserwatch.job.state.Learned;
import io.wasserwatch.job.state.Stored;
import io.wasserwatch.job.state.Timed;
import io.wasserwatch.job.state.Trail;
import io.wasserwatch.time.Patience;
import io.wasserwatch.window.Intake;
import io.wasserwatch.window.Series;
import io.wasserwatch.window.Window;
import io.wasserwatch.window.WindowSpec;
import io.wasserwatch.window.Windower;
import java.io.IOException;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.util.OutputTag;

/** For each stream: cuts windows, has them judged, and sends them on to be matched. */
final class WindowOperator extends TimedOperator<Bundle, Alert> {
  static final OutputTag<Window> TO_MATCH = new OutputTag<>("to-match", Stored.WINDOW.info());
  static final OutputTag<DeadLetter> REFUSED =
      new OutputTag<>("refused", Stored.DEAD_LETTER.info());
  static final OutputTag<Score> SCORES = new OutputTag<>("scores", Stored.SCORE.info());
  static final OutputTag<Series> AUTO_WINDOWS =
      new OutputTag<>("auto-windows", Stored.SERIES.info());

  private static final long serialVersionUID = 1;

  /** A window that is further ahead of the watermark than this is not kept for matching. */
  private static final long LONGEST_LEAD = Duration.ofMinutes(10).toMillis();

  private final KnownFaults knownFaults;
  private final Patience patience;
  private final Scoring scoring;
  private transient ValueState<Timed<Intake>> intakes;
  private transient Baselines baselines;
  private transient Census census;
  private transient Judge judge;

  WindowOperator(Settings settings, boolean bounded, Scoring scoring) {
    super(settings, bounded);
    this.scoring = scoring;
    patience = WindowOptions.patience(settings);
    knownFaults = KnownFaults.read(settings);
  }

  @Override
  @Initializer
  public void initializeState(StateInitializationContext context) throws Exception {
    census = new Census(context);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    intakes = state(Stored.INTAKE);
    AlertOutput alerts = new AlertOutput(output, meters);
    Replays replays = new Replays(state(Stored.REPLAYS), alerts);
    baselines = new Baselines(state(Stored.LEARNED), replays, census, meters, alerts);
    Consumer<Score> scores = scoring == Scoring.ON ? this::publish : null;
    judge = new Judge(knownFaults.open(), replays, census, meters, alerts, scores);
    census.report(meters);
    meters.declare(Count.WINDOWS_OUT_OF_STEP, Count.DEAD_LETTERS);
    if (!bounded) {
      meters.gauge(
          Level.EVENT_TIME_LAG,
          () -> now() == Long.MIN_VALUE ? 0 : System.currentTimeMillis() - now());
    }
    // Under another --window a stream's records may have another key, and never come here again.
    for (String key : keysWith(Stored.INTAKE)) {
      setCurrentKey(key);
      Timed<Intake> stored = intakes.value();
      Series series = stored.value().series();
      if (rules.of(series).leadsTo(key, series.stream())) {
        announce(series);
        // Under a shorter --idle or --forget-after its timer is due sooner.
        advance(stored.value(), stored.timer());
      } else {
        startOver(stored);
      }
    }
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    census.snapshot();
  }

  @Override
  protected void take(Bundle bundle) throws IOException {
    if (bundle.size() == 0) {
      measureAgain(requireNonNull(bundle.trail()).fleetTimes()[0]);
      return;
    }
    Timed<Intake> stored = intakeFor(bundle.series());
    Intake intake = stored.value();
    intake.joinGroup(bundle.series().group());
    Trail trail = bundle.trail();
    for (int i = 0; trail != null && i < trail.fleetTimes().length; i++) {
      long time = bundle.times()[bundle.size() - trail.fleetTimes().length + i];
      intake.observe(time, trail.fleetTimes()[i], patience);
    }
    for (int i = 0; i < bundle.size(); i++) {
      Intake.Admission admission =
          intake.add(
              bundle.times()[i],
              bundle.form(),
              bundle.numbers(),
              bundle.start(i),
              bundle.end(i),
              patience);
      if (admission != Intake.Admission.TAKEN) {
        refuse(bundle, i, admission);
      }
    }
    advance(intake, stored.timer());
  }

  @Override
  protected void wake(long time, long tag) throws IOException {
    advance(intakes.value().value(), Windower.NEVER);
  }

  private void measureAgain(long fleetTime) throws IOException {
    Timed<Intake> stored = intakes.value();
    if (stored != null) {
      stored.value().measureAgain(fleetTime, patience);
      advance(stored.value(), stored.timer());
    }
  }

  private void startOver(Timed<Intake> stored) throws IOException {
    baselines.reset("its --window or --slide has changed");
    drop(stored.timer());
  }

  private Timed<Intake> intakeFor(Series series) throws IOException {
    Timed<Intake> stored = intakes.value();
    if (stored != null && stored.value().continuesWith(series.spec())) {
      return stored;
    }
    if (stored != null) {
      startOver(stored);
    }
    census.addStreams(1);
    announce(series);
    baselines.begin(rules.of(series).basis(series));
    return new Timed<>(new Intake(series), Windower.NEVER);
  }

  private void advance(Intake intake, long timer) throws IOException {
    StreamRules own = rules.of(intake.series());
    long matchedFrom = chooseWindow(intake, own);
    if (intake.nextClosing(patience) <= now()) {
      Learned learned = baselines.under(own.basis(intake.series()));
      intake.close(
          now(),
          patience,
          window -> {
            if (judge.observe(window, learned, own) && window.closesAt() >= matchedFrom) {
              sendToMatch(window, own);
            }
          });
      baselines.store(learned);
    }
    long goneAt = intake.goneAt(own.forgetAfter(), patience);
    if (hasInputEnded()) {
      meters.add(Count.SAMPLES_LEFT_OVER, intake.unfinishedSamples());
    } else if (goneAt <= now()) {
      baselines.forget(own.forgetAfter());
      drop(timer);
    } else {
      // A timer that comes too early costs less than moving it with every bundle.
      long next = Math.min(timer, Math.min(intake.nextClosing(patience), goneAt));
      if (next != timer) {
        cancel(timer, 0);
        wakeAt(next, 0);
      }
      intakes.update(new Timed<>(intake, next));
    }
  }

  /**
   * Has a waiting stream choose its window, and returns the time before which its windows miss
   * matching. On a topic, the matching of a window that ended during the wait may be over. It is
   * left out always, so that alerts depend neither on the watermark's steps nor on the source.
   */
  private long chooseWindow(Intake intake, StreamRules own) {
    boolean hasEnded = hasInputEnded() || intake.goneAt(own.forgetAfter(), patience) <= now();
    OptionalLong chosenAt = intake.chooseWindow(now(), patience, hasEnded);
    if (chosenAt.isPresent()) {
      announce(intake.series());
    }
    return chosenAt.orElse(Long.MIN_VALUE);
  }

  private void announce(Series series) {
    if (series.spec().unit() == WindowSpec.Unit.TIME && rules.of(series).hasAutoWindow()) {
      emit(AUTO_WINDOWS, series, 0);
    }
  }

  private void sendToMatch(Window window, StreamRules own) {
    if (own.detects(Alert.Type.NEAR_DUPLICATE) || own.detects(Alert.Type.OUTLIER)) {
      if (bounded || isInStep(window, own.match(window.series()))) {
        emit(TO_MATCH, window, window.closesAt());
      } else {
        meters.add(Count.WINDOWS_OUT_OF_STEP, 1);
      }
    }
  }

  private boolean isInStep(Window window, MatchRule rule) {
    return rule.dueAt(window) > forwarded() && window.closesAt() - LONGEST_LEAD <= now();
  }

  private void drop(long timer) {
    cancel(timer, 0);
    census.addStreams(-1);
    intakes.clear();
  }

  private void publish(Score score) {
    emit(SCORES, score, score.window().end());
  }

  private void refuse(Bundle bundle, int record, Intake.Admission why) {
    DeadLetter letter = bundle.refusal(record, why);
    meters.count(letter);
    emit(REFUSED, letter, bundle.times()[record]);
  }
}
