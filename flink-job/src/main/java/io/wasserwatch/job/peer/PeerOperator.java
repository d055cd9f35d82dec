package io.wasserwatch.job.peer;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.peer.PeerDetector;
import io.wasserwatch.detect.peer.PeerMember;
import io.wasserwatch.detect.peer.PeerState;
import io.wasserwatch.detect.peer.PeerWindow;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.edge.KeyedMessage.ToPeers;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.operator.Steps;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.jspecify.annotations.Nullable;

/**
 * For each group and quantity: gathers the windows into rounds, and has them judged. The kinds are
 * one value, and the streams are a map, so that RocksDB reads and writes them one at a time.
 */
public final class PeerOperator extends BufferingOperator<ToPeers, Alert> {
  private static final long serialVersionUID = 1;

  /**
   * How often in {@code --forget-after} a key's streams are checked for those that have stopped.
   */
  private static final int SWEEPS = 16;

  private transient ExpiringState<PeerState> kinds;
  private transient MapState<String, PeerMember> members;

  /** The time at which the open round ends, if windows wait for that. */
  private transient ValueState<Long> roundEnd;

  private transient Consumer<Alert> alerts;

  PeerOperator(Settings settings, boolean bounded) {
    super(ToPeers.class, settings, bounded);
  }

  /** Adds the step. */
  public static DataStream<Alert> alerts(DataStream<ToPeers> windows, Steps steps) {
    return steps.buffering(windows, "peers", "peers", Serializers.ALERT, PeerOperator::new);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    alerts = alertsTo(output);
    members =
        getPartitionedState(
            new MapStateDescriptor<>("members", Types.STRING, Serializers.PEER_MEMBER.info()));
    roundEnd = getPartitionedState(new ValueStateDescriptor<>("round-end", Types.LONG));
    kinds = expiringState(Serializers.PEER_KINDS, (gone, time) -> forgetAll(time));
    dropUnwatched();
  }

  @Override
  protected long processBatch(long time, MessageBatch<ToPeers> arrived) throws Exception {
    List<PeerWindow> windows = arrived.each(ToPeers.class, ToPeers::window);
    windows.removeIf(window -> !isWatched(window.series()));
    Long openUntil = roundEnd.value();
    long end =
        openUntil != null
            ? openUntil
            : windows.isEmpty() ? time : time + roundMillis(windows.get(0));
    if (end > time) {
      roundEnd.update(end);
      String key = key();
      for (PeerWindow window : windows) {
        process(new ToPeers(key, end, window));
      }
    } else {
      roundEnd.clear();
      if (!windows.isEmpty()) {
        judge(windows, time);
      }
    }
    return 0;
  }

  private long roundMillis(PeerWindow first) throws IOException {
    return kinds.value().map(state -> state.roundMillis(first.series().spec())).orElse(0L);
  }

  private void judge(List<PeerWindow> round, long time) throws Exception {
    PeerState state = kinds.value().orElseGet(PeerState::new);
    new PeerDetector(
            state, new StoredMembers(members), series -> rules.of(series).drift(series), alerts)
        .observe(round);
    LongSummaryStatistics lifetimes =
        round.stream().mapToLong(window -> lifetimeOf(window.series())).summaryStatistics();
    if (state.takesSweep(time, lifetimes.getMin() / SWEEPS) && !hasInputEnded()) {
      removeIf(
          member ->
              member.lastEnd() + lifetimeOf(member.series())
                  < time - state.roundMillis(member.series().spec()),
          episodes -> episodes.forget(time, alerts));
    }
    kinds.updateUntil(state, Math.max(kinds.expiry(), time + lifetimes.getMax()));
  }

  private long lifetimeOf(Series series) {
    return rules.of(series).forgetAfter()
        + (series.spec().unit() == WindowSpec.Unit.TIME ? series.spec().slide() : 0);
  }

  private void forgetAll(long time) {
    try {
      removeIf(any -> true, episodes -> episodes.forget(time, alerts));
    } catch (Exception failure) {
      throw new IllegalStateException("the streams' state cannot be read", failure);
    }
  }

  @Override
  protected void onCommand(Command command) throws Exception {
    if (command instanceof Command.Configure) {
      dropUnwatched();
      return;
    }
    Predicate<String> streams = command.streams();
    for (String key : keysWith(Serializers.PEER_KINDS)) {
      setCurrentKey(key);
      for (Map.Entry<String, PeerMember> entry : members.entries()) {
        if (streams.test(entry.getKey())) {
          entry.setValue(after(command, entry.getValue()));
        }
      }
    }
  }

  /** A stream that was repaired, or whose alert is marked as normal, learns its place again. */
  private PeerMember after(Command command, PeerMember member) {
    boolean hasEnded = command.end(member.episodes(), watermark(), alerts);
    if (command instanceof Command.Silence) {
      member.dropRun();
    } else if (hasEnded || command instanceof Command.Relearn) {
      member.relearn();
    }
    return member;
  }

  /** Drops the streams whose windows come here no more under the present options. */
  private void dropUnwatched() throws Exception {
    for (String key : keysWith(Serializers.PEER_KINDS)) {
      setCurrentKey(key);
      removeIf(
          member -> !isWatched(member.series()),
          episodes ->
              episodes.expire(
                  watermark(), "the stream's --window, --metric or --detect has changed", alerts));
    }
  }

  private boolean isWatched(Series series) {
    StreamRules own = rules.of(series);
    return own.detects(Alert.Type.OUTLIER)
        && own.mayCut(series)
        && PeerWindow.keyOf(series, own.drift(series).metric()).equals(key());
  }

  private void removeIf(Predicate<PeerMember> test, Consumer<Episodes> end) throws Exception {
    List<PeerMember> gone = new ArrayList<>();
    for (PeerMember member : members.values()) {
      if (test.test(member)) {
        gone.add(member);
      }
    }
    for (PeerMember member : gone) {
      end.accept(member.episodes());
      members.remove(member.series().stream());
    }
  }

  private record StoredMembers(MapState<String, PeerMember> state) implements PeerDetector.Members {
    @Override
    public @Nullable PeerMember get(String stream) throws Exception {
      return state.get(stream);
    }

    @Override
    public void put(String stream, PeerMember member) throws Exception {
      state.put(stream, member);
    }
  }
}
