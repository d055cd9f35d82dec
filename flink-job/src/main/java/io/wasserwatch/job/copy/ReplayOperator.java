package io.wasserwatch.job.copy;

import io.wasserwatch.detect.copy.PastMatch;
import io.wasserwatch.detect.copy.ReplayDetector;
import io.wasserwatch.detect.copy.ReplayState;
import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.edge.KeyedMessage.KeyedPastMatch;
import io.wasserwatch.job.edge.KeyedMessage.KeyedReplayState;
import io.wasserwatch.job.edge.KeyedMessage.KeyedShingle;
import io.wasserwatch.job.edge.KeyedMessage.ReplayInput;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** For each stream: turns what its hash buckets found into replay alerts. */
final class ReplayOperator extends BufferingOperator<ReplayInput, Alert> {
  private static final long serialVersionUID = 1;

  private transient ExpiringState<ReplayState> state;
  private transient Consumer<Alert> alerts;

  ReplayOperator(Settings settings, boolean bounded) {
    super(ReplayInput.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    counters.declare(CounterName.REPLAY_QUERIES);
    alerts = alertsTo(output);
    state =
        expiringState(
            Serializers.REPLAYS,
            (gone, time) -> gone.episodes().expire(time, "the stream's past is forgotten", alerts));
    endUnwatched();
  }

  private void endUnwatched() throws Exception {
    forStreams(
        Serializers.REPLAYS,
        any -> true,
        () -> {
          ReplayState stored = state.value().orElseThrow();
          Alert open = stored.episodes().open();
          if (open != null && !isWatched(open)) {
            stored
                .episodes()
                .expire(open.time(), "the stream's --window or --replays has changed", alerts);
            state.clear();
          }
        });
  }

  /**
   * Without its state a stream learns again what is usual, so one that repeats by nature stays
   * quiet.
   */
  @Override
  protected void onCommand(Command command) throws Exception {
    forStreams(
        Serializers.REPLAYS,
        command.streams(),
        () -> {
          if (command.end(state.value().orElseThrow().episodes(), watermark(), alerts)) {
            state.clear();
          }
        });
    endUnwatched();
  }

  @Override
  protected long processBatch(long time, MessageBatch<ReplayInput> arrived) throws Exception {

    for (KeyedReplayState inherited : arrived.each(KeyedReplayState.class, message -> message)) {
      state.update(inherited.state(), inherited.series(), time);
    }
    List<Shingle> windows = arrived.each(KeyedShingle.class, one -> one.shingle().get());
    if (windows.isEmpty()) {
      return 0;
    }
    windows.sort(Comparator.comparingLong(window -> window.last().step()));
    Map<Long, List<PastMatch>> matches =
        arrived.each(KeyedPastMatch.class, KeyedPastMatch::match).stream()
            .collect(Collectors.groupingBy(PastMatch::step));
    Series series = windows.get(0).series();
    ReplayDetector detector =
        new ReplayDetector(state.value().orElseGet(ReplayState::new), rules.copies(series), alerts);
    windows.forEach(
        window -> detector.observe(window, matches.getOrDefault(window.last().step(), List.of())));
    state.update(detector.state(), series, time);
    counters.add(CounterName.REPLAY_QUERIES, windows.size());
    return 0;
  }

  /** Whether windows still come under the current key. After a restore they may not. */
  private boolean isWatched(Alert open) {
    StreamRules own = rules.of(open.stream(), open.group());
    return own.detects(Alert.Type.REPLAY) && own.leadsTo(key(), open.stream());
  }
}
