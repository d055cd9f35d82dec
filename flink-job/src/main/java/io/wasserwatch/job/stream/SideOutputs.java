package io.wasserwatch.job.stream;

import io.wasserwatch.detect.copy.CopyRule;
import io.wasserwatch.detect.copy.PackedShingle;
import io.wasserwatch.detect.copy.ReplayPast;
import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.joint.SensorReadings;
import io.wasserwatch.detect.peer.PeerWindow;
import io.wasserwatch.detect.silence.Heartbeat;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.function.Metric;
import io.wasserwatch.job.control.StreamStatus;
import io.wasserwatch.job.edge.Decision;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.edge.KeyedMessage.IncidentInput;
import io.wasserwatch.job.edge.KeyedMessage.KeyedReplayState;
import io.wasserwatch.job.edge.KeyedMessage.ReplayInput;
import io.wasserwatch.job.edge.KeyedMessage.StreamReport;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.state.Serializers;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.slf4j.LoggerFactory;

/** Emits what comes of a stream to the next steps, each with the timestamp that it expects. */
final class SideOutputs implements StreamOutput {
  static final OutputTag<Score> SCORES = new OutputTag<>("scores", Serializers.SCORE.info());
  static final OutputTag<StreamStatus> STATUSES =
      new OutputTag<>("statuses", Serializers.STREAM_STATUS.info());
  static final OutputTag<Decision> DECISIONS =
      new OutputTag<>("decisions", Serializers.DECISION.info());
  static final OutputTag<IncidentInput> STREAM_REPORTS =
      new OutputTag<>("stream-reports", Serializers.edge(IncidentInput.class).info());
  static final OutputTag<Window> TO_MATCH = new OutputTag<>("to-match", Serializers.WINDOW.info());
  static final OutputTag<ReplayInput> TO_REPLAYS =
      new OutputTag<>("to-replays", Serializers.edge(ReplayInput.class).info());
  static final OutputTag<KeyedMessage.ToHash> TO_HASH =
      new OutputTag<>("to-hash", Serializers.edge(KeyedMessage.ToHash.class).info());
  static final OutputTag<KeyedMessage.SubscriptionInput> TO_PAIRS =
      new OutputTag<>("to-pairs", Serializers.edge(KeyedMessage.SubscriptionInput.class).info());
  static final OutputTag<KeyedMessage.ToPeers> TO_PEERS =
      new OutputTag<>("to-peers", Serializers.edge(KeyedMessage.ToPeers.class).info());
  static final OutputTag<KeyedMessage> NOTHING =
      new OutputTag<>("nothing", Serializers.edge(KeyedMessage.class).info());
  static final OutputTag<SensorReadings> TO_DEVICES =
      new OutputTag<>("to-devices", Serializers.SENSOR_READINGS.info());
  static final OutputTag<Heartbeat> HEARTBEATS =
      new OutputTag<>("heartbeats", Serializers.HEARTBEAT.info());
  static final OutputTag<DeadLetter> REFUSED =
      new OutputTag<>("refused", Serializers.DEAD_LETTER.info());
  static final OutputTag<String> NOTICES = new OutputTag<>("stream-notices", Types.STRING);

  /** A window that ends this far beyond the fleet and the wall clock has a wrong time. */
  private static final long FURTHEST_AHEAD = Duration.ofMinutes(10).toMillis();

  /** How far the operator has got in event time. */
  interface Timing {
    long watermark();

    /** The earliest time that the next steps still take. */
    long earliestDue();

    /** The time at which the next step is to take what happened at the given one. */
    long dueAfter(long time);
  }

  private final Output<?> output;
  private final OperatorMetrics counters;
  private final Consumer<Alert> alerts;
  private final Timing timing;
  private final boolean sendsScores;
  private final boolean sendsStatuses;

  SideOutputs(
      Output<?> output,
      OperatorMetrics counters,
      Consumer<Alert> alerts,
      Timing timing,
      Scoring scoring,
      boolean sendsStatuses) {
    this.output = output;
    this.counters = counters;
    this.alerts = alerts;
    this.timing = timing;
    this.sendsScores = scoring == Scoring.ON;
    this.sendsStatuses = sendsStatuses;
    counters.declare(
        CounterName.DEAD_LETTERS,
        CounterName.WINDOWS,
        CounterName.WINDOWS_JUDGED,
        CounterName.WINDOWS_POOLED,
        CounterName.WINDOWS_SKIPPED,
        CounterName.WINDOWS_SILENCED,
        CounterName.WINDOWS_OUT_OF_STEP,
        CounterName.STREAMS_FORGOTTEN,
        CounterName.STREAMS_EVICTED,
        CounterName.STREAMS_RELEARNED,
        CounterName.STREAMS_RESET);
  }

  @Override
  public void alert(Alert alert) {
    alerts.accept(alert);
  }

  @Override
  public boolean wantsScores() {
    return sendsScores || sendsStatuses;
  }

  @Override
  public void score(Score score) {
    if (sendsScores) {
      emit(SCORES, score, score.window().end());
    }
  }

  @Override
  public void status(StreamStatus status) {
    if (sendsStatuses) {
      emit(STATUSES, status, 0);
    }
  }

  @Override
  public void decided(Decision decision) {
    emit(DECISIONS, decision, 0);
  }

  @Override
  public void report(Series series, long time) {
    long due = timing.dueAfter(time);
    emit(STREAM_REPORTS, new StreamReport(due, series), due);
  }

  @Override
  public void toMatch(Window window, StreamRules own) {
    Series series = window.series();
    if (own.joins() && isInStep(window, own.match(series).dueAt(window.closesAt()))) {
      emit(TO_MATCH, window, window.closesAt());
    }
    long due = own.copies(series).dueAt(window);
    if (own.detects(Alert.Type.OUTLIER) && window.isWhole() && isInStep(window, due)) {
      Metric metric = own.drift(series).metric();
      emit(
          TO_PEERS,
          new KeyedMessage.ToPeers(
              PeerWindow.keyOf(series, metric), due, PeerWindow.of(window, metric)),
          due);
    }
  }

  /** Counts a window that is not. */
  private boolean isInStep(Window window, long due) {
    boolean isInStep = due >= timing.earliestDue() && window.closesAt() <= latestDue();
    counters.add(CounterName.WINDOWS_OUT_OF_STEP, isInStep ? 0 : 1);
    return isInStep;
  }

  /** A window that has missed its turn is looked up at the fleet's present. */
  @Override
  public void toCopies(Window window, Shingle shingle, double windowMillis, CopyRule rule) {
    long due = rule.dueAt(window);
    long time = Math.max(timing.earliestDue(), due > latestDue() ? timing.watermark() : due);
    counters.add(CounterName.WINDOWS_OUT_OF_STEP, time == due ? 0 : 1);
    String key = window.series().key();
    if (window.isWhole() || rule.findsReplays()) {
      long lifetime =
          rule.lifetime(windowMillis > 0 ? windowMillis : (double) Duration.ofHours(1).toMillis());
      emit(
          TO_HASH,
          new KeyedMessage.ToHash(key, time, PackedShingle.of(shingle), time + lifetime, true),
          time);
    }
    if (window.isWhole() && rule.findsNearDuplicates()) {
      emit(
          TO_PAIRS,
          new KeyedMessage.KeyedShingle(key, time, PackedShingle.of(shingle.of(window)), false),
          time);
    }
  }

  private long latestDue() {
    long present = Math.max(timing.watermark(), System.currentTimeMillis());
    return timing.earliestDue() == Long.MIN_VALUE
        ? Long.MAX_VALUE
        : Math.max(present, present + FURTHEST_AHEAD);
  }

  /** Hands on the past and the open episode that a restored stream has beside its windows. */
  void handOver(ReplayPast past, Series series, StreamRules own) {
    long time = past.lastEnd();
    if (!own.detects(Alert.Type.REPLAY) || !own.leadsTo(series.key(), series.stream())) {
      past.state()
          .episodes()
          .expire(time, "the stream's --window or --replays has changed", alerts);
      return;
    }
    past.entries(series, own.copies(series)).stream()
        .map(KeyedMessage.ToHash::toKeep)
        .forEach(window -> emit(TO_HASH, window, window.time()));
    emit(TO_REPLAYS, new KeyedReplayState(series.key(), time, series, past.state()), time);
  }

  @Override
  public void heartbeat(Heartbeat heartbeat) {
    emit(
        HEARTBEATS,
        heartbeat,
        heartbeat.times().length == 0 ? heartbeat.fileEnd() : heartbeat.times()[0]);
  }

  @Override
  public void toDevice(SensorReadings readings) {
    emit(TO_DEVICES, readings, readings.earliest());
  }

  @Override
  public void refuse(DeadLetter letter, long time) {
    counters.count(letter);
    emit(REFUSED, letter, time);
  }

  @Override
  public void count(CounterName counter, long amount) {
    counters.add(counter, amount);
  }

  /** Tells the user, and the log. */
  void warn(String warning) {
    LoggerFactory.getLogger(WindowOperator.class).warn(warning);
    emit(NOTICES, warning, 0);
  }

  private <T> void emit(OutputTag<T> side, T element, long timestamp) {
    output.collect(side, new StreamRecord<>(element, timestamp));
  }
}
