package io.wasserwatch.job.stream;

import io.wasserwatch.detect.copy.ReplayState;
import io.wasserwatch.detect.copy.ReplayWindow;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowState;
import io.wasserwatch.job.edge.KeyedMessage.KeyedReplayState;
import io.wasserwatch.job.edge.KeyedMessage.KeyedReplayWindow;
import io.wasserwatch.job.edge.KeyedMessage.ReplayInput;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.state.Serializers;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/**
 * The part of {@link WindowOperator} that sends closed windows on to the steps that compare
 * streams.
 */
final class MatchOutput {
  static final OutputTag<Window> TO_MATCH = new OutputTag<>("to-match", Serializers.WINDOW.info());
  static final OutputTag<ReplayInput> TO_REPLAYS =
      new OutputTag<>("to-replays", Serializers.edge(ReplayInput.class).info());

  private final Output<?> output;
  private final OperatorMetrics counters;

  MatchOutput(Output<?> output, OperatorMetrics counters) {
    this.output = output;
    this.counters = counters;
    counters.declare(CounterName.WINDOWS_OUT_OF_STEP);
  }

  /**
   * The times between which a message is neither behind the next steps' watermark nor too far ahead
   * to keep.
   */
  record InTime(long from, long to) {
    static final InTime ALWAYS = new InTime(Long.MIN_VALUE, Long.MAX_VALUE);

    static InTime of(long emittedWatermark, long watermark) {
      return new InTime(
          emittedWatermark + 1, Math.max(watermark, watermark + WindowState.LARGEST_SKEW));
    }
  }

  void toMatch(Window window, StreamRules own, InTime times) {
    if (!own.detects(Alert.Type.NEAR_DUPLICATE) && !own.detects(Alert.Type.OUTLIER)) {
      return;
    }
    if (own.match(window.series()).dueAt(window.closesAt()) >= times.from()
        && window.closesAt() <= times.to()) {
      output.collect(TO_MATCH, new StreamRecord<>(window, window.closesAt()));
    } else {
      counters.add(CounterName.WINDOWS_OUT_OF_STEP, 1);
    }
  }

  /** A window of a stream that lags or leads is looked up at the fleet's present. */
  void toReplays(Window window, double windowMillis, StreamRules own, InTime times) {
    if (own.detects(Alert.Type.REPLAY)) {
      double gap = windowMillis > 0 ? windowMillis : (double) Duration.ofHours(1).toMillis();
      long time = Math.max(times.from(), Math.min(times.to(), window.closesAt()));
      send(
          new KeyedReplayWindow(
              window.series().key(),
              time,
              ReplayWindow.of(window, gap, own.replay(window.series()))));
    }
  }

  /** Hands on what version 1 kept beside the stream's windows: its past, and its open episode. */
  void handOver(ReplayState state, Series series, StreamRules own, Consumer<Alert> alerts) {
    if (!own.detects(Alert.Type.REPLAY) || !own.leadsTo(series.key(), series.stream())) {
      state.expire(state.lastEnd(), "the stream's --window or --replays has changed", alerts);
      return;
    }
    state
        .windows(series, own.replay(series))
        .forEach(past -> send(new KeyedReplayWindow(series.key(), state.lastEnd(), past)));
    send(new KeyedReplayState(series.key(), state.lastEnd(), series, state));
  }

  private void send(ReplayInput message) {
    output.collect(TO_REPLAYS, new StreamRecord<>(message, message.time()));
  }
}
