package io.wasserwatch.job.match;

import io.wasserwatch.detect.join.Comparison;
import io.wasserwatch.detect.join.ComparisonRequest;
import io.wasserwatch.detect.join.WatchList;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.edge.KeyedMessage.DuplicateInput;
import io.wasserwatch.job.edge.KeyedMessage.KeyedComparison;
import io.wasserwatch.job.edge.KeyedMessage.KeyedRequest;
import io.wasserwatch.job.edge.KeyedMessage.StoreInput;
import io.wasserwatch.job.edge.KeyedMessage.WatchInput;
import io.wasserwatch.job.edge.KeyedMessage.WindowFetch;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.apache.flink.util.OutputTag;

/**
 * For each stream: keeps its {@link WatchList}. For a watched partner that the join did not
 * propose, it has both streams' windows fetched, so that a missed hash never ends an episode.
 */
final class WatchOperator extends BufferingOperator<WatchInput, DuplicateInput> {
  static final OutputTag<StoreInput> FETCHES =
      new OutputTag<>("fetches", Serializers.edge(StoreInput.class).info());

  private static final long serialVersionUID = 1;

  private transient ExpiringState<WatchList> state;

  WatchOperator(Settings settings, boolean bounded) {
    super(WatchInput.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    state = expiringState(Serializers.WATCH_LIST, (list, time) -> {});
  }

  @Override
  protected long processBatch(long time, MessageBatch<WatchInput> arrived) throws Exception {

    Optional<WatchList> stored = state.value();
    List<Comparison> proposals = arrived.each(KeyedComparison.class, KeyedComparison::comparison);
    if (stored.isEmpty() && proposals.isEmpty()) {
      return 0;
    }
    List<ComparisonRequest> windows = arrived.each(KeyedRequest.class, KeyedRequest::request);
    arrived.windows().forEach(ofVersion1 -> windows.add(ComparisonRequest.of(ofVersion1)));
    if (windows.isEmpty()) {
      return 0;
    }
    windows.sort(Comparator.comparingLong(ComparisonRequest::step));
    Series series = windows.get(0).series();
    Map<Long, Comparison> best =
        proposals.stream()
            .collect(
                Collectors.toMap(
                    Comparison::step, one -> one, BinaryOperator.minBy(Comparison.BEST_FIRST)));
    WatchList list = stored.orElseGet(WatchList::new);
    Set<String> toFetch = new HashSet<>();
    for (ComparisonRequest window : windows) {
      Comparison proposal = best.get(window.step());
      String proposed = proposal == null ? null : proposal.partner();
      ComparisonRequest request = list.next(window, proposed, rules.match(series));
      if (!request.watched().isEmpty()) {
        emit(new KeyedRequest(key(), time, request), time);
      }
      if (proposal != null) {
        emit(new KeyedComparison(key(), time, proposal), time);
      }
      for (ComparisonRequest.Watched watched : request.watched()) {
        if (!watched.partner().equals(proposed)) {
          toFetch.addAll(List.of(key(), series.keyOf(watched.partner())));
        }
      }
    }
    toFetch.forEach(owner -> emit(FETCHES, new WindowFetch(owner, time, series), time));
    if (list.isEmpty()) {
      state.clear();
    } else {
      state.update(list, series, time);
    }
    return 0;
  }
}
