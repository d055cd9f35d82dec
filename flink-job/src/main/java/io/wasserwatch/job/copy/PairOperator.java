package io.wasserwatch.job.copy;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.copy.CopyDetector;
import io.wasserwatch.detect.copy.CopyState;
import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.edge.KeyedMessage.InheritedCopy;
import io.wasserwatch.job.edge.KeyedMessage.KeyedMeeting;
import io.wasserwatch.job.edge.KeyedMessage.KeyedShingle;
import io.wasserwatch.job.edge.KeyedMessage.PairInput;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** For each stream that follows others: weighs their windows, and raises near-duplicate alerts. */
final class PairOperator extends BufferingOperator<PairInput, Alert> {
  private static final long serialVersionUID = 1;

  private transient ExpiringState<CopyState> state;
  private transient Consumer<Alert> alerts;

  PairOperator(Settings settings, boolean bounded) {
    super(PairInput.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    alerts = alertsTo(output);
    state = expiringState(Serializers.COPIES, (gone, time) -> gone.episodes().forget(time, alerts));
    endAlerts(episodes -> false);
  }

  @Override
  protected void onCommand(Command command) throws Exception {
    endAlerts(episodes -> command.endPair(episodes, watermark(), alerts));
  }

  /** Drops the streams whose alert is ended, or gets no more windows under the present options. */
  private void endAlerts(Predicate<Episodes> ends) throws Exception {
    forStreams(
        Serializers.COPIES,
        any -> true,
        () -> {
          Episodes episodes = state.value().orElseThrow().episodes();
          Alert open = episodes.open();
          if (open != null && (ends.test(episodes) || !isFollowed(open.stream(), open.group()))) {
            episodes.expire(
                open.time(), "the stream's --window, --radius or --detect has changed", alerts);
            state.clear();
          }
        });
  }

  private boolean isFollowed(String stream, String group) {
    StreamRules own = rules.of(stream, group);
    return own.followsCopies() && own.leadsTo(key(), stream);
  }

  @Override
  protected long processBatch(long time, MessageBatch<PairInput> arrived) throws Exception {
    for (Episodes inherited : arrived.each(InheritedCopy.class, InheritedCopy::episodes)) {
      Alert open = requireNonNull(inherited.open());
      state.updateUntil(
          CopyState.inheriting(inherited),
          time + rules.of(open.stream(), open.group()).forgetAfter());
    }
    List<CopyDetector.Meeting> meetings =
        arrived.each(
            KeyedMeeting.class,
            one -> new CopyDetector.Meeting(one.follower().get(), one.leader().get()));
    Optional<CopyState> stored = state.value();
    if (stored.isEmpty() && meetings.isEmpty()) {
      return 0;
    }
    List<CopyDetector.Delivery> windows =
        arrived.each(
            KeyedShingle.class,
            one -> new CopyDetector.Delivery(one.shingle().get(), one.isLast()));
    Optional<Series> seen =
        Stream.concat(
                meetings.stream().map(CopyDetector.Meeting::follower),
                windows.stream().map(CopyDetector.Delivery::window))
            .map(Shingle::series)
            .findFirst();
    if (seen.isEmpty()) {
      return 0;
    }
    // A leader is of the same group, and is cut the same way.
    Series series = new Series(Series.streamOf(key()), seen.get().group(), seen.get().spec());
    if (!isFollowed(series.stream(), series.group())) {
      return 0;
    }
    CopyState pairs = stored.orElseGet(CopyState::new);
    new CopyDetector(
            pairs,
            series,
            rules.copies(series),
            bounded ? Long.MAX_VALUE : rules.of(series).forgetAfter(),
            alerts)
        .observe(meetings, windows);
    if (pairs.isEmpty()) {
      state.clear();
    } else if (!meetings.isEmpty()
        || windows.stream().anyMatch(one -> one.window().stream().equals(series.stream()))) {
      state.update(pairs, series, time);
    } else {
      // A leader's windows alone do not keep a stream from being forgotten.
      state.updateUntil(pairs, state.expiry());
    }
    return 0;
  }
}
