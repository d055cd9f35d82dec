package io.wasserwatch.job.duplicate;

import io.wasserwatch.detect.duplicate.Comparison;
import io.wasserwatch.detect.duplicate.Round;
import io.wasserwatch.detect.duplicate.WatchList;
import io.wasserwatch.job.edge.MatchMessage.ConfirmInput;
import io.wasserwatch.job.edge.MatchMessage.FollowInput;
import io.wasserwatch.job.edge.MatchMessage.KeyedComparison;
import io.wasserwatch.job.edge.MatchMessage.KeyedRound;
import io.wasserwatch.job.edge.MatchMessage.KeyedWindow;
import io.wasserwatch.job.edge.SerializedWindow;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.window.Window;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.util.OutputTag;

/**
 * For each stream: keeps its watch list. A window goes to each watched partner that no hash found
 * for it, to be compared exactly there.
 */
final class FollowOperator extends BufferingOperator<FollowInput, ConfirmInput> {
  static final OutputTag<KeyedWindow> TO_PARTNERS =
      new OutputTag<>("to-partners", Serializers.edge(KeyedWindow.class).info());

  private static final long serialVersionUID = 1;

  private transient ExpiringState<WatchList> state;

  FollowOperator(Settings settings, boolean bounded) {
    super(FollowInput.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    state = expiringState(Serializers.WATCH_LIST, (list, time) -> {});
  }

  @Override
  protected long processBatch(long time, MessageBatch<FollowInput> arrived) throws IOException {
    Optional<WatchList> stored = state.value();
    Map<Long, List<Comparison>> proposals = arrived.comparisons();
    List<Window> windows = stored.isEmpty() && proposals.isEmpty() ? List.of() : arrived.windows();
    if (windows.isEmpty()) {
      return 0;
    }
    WatchList list = stored.orElseGet(WatchList::new);
    for (Window window : windows) {
      follow(window, list, proposals.getOrDefault(window.step(), List.of()), time);
    }
    if (list.isEmpty()) {
      state.clear();
    } else {
      state.update(list, windows.get(0).series(), time);
    }
    return 0;
  }

  private void follow(Window window, WatchList list, List<Comparison> proposals, long time) {
    Optional<Comparison> chosen = WatchList.choose(window, proposals);
    String proposed = chosen.map(Comparison::partner).orElse(null);
    Round round = list.next(window, proposed, rules.match(window.series()));
    if (round.watched().isEmpty()) {
      return;
    }
    emit(new KeyedRound(key(), time, round), time);
    // A proposal is a match, though perhaps not the nearest in time; that needs no second look.
    chosen
        .map(match -> match.withChance(window, rules.match(window.series())))
        .ifPresent(match -> emit(new KeyedComparison(key(), time, match), time));
    for (Round.Watched watched : round.watched()) {
      if (!watched.partner().equals(proposed)) {
        emit(
            TO_PARTNERS,
            new KeyedWindow(
                window.series().keyOf(watched.partner()), time, SerializedWindow.of(window)),
            time);
      }
    }
  }
}
