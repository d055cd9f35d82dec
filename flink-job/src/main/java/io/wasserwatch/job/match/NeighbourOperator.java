package io.wasserwatch.job.match;

import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.detect.peer.ApproximateSearch;
import io.wasserwatch.detect.peer.NeighbourDistance;
import io.wasserwatch.detect.peer.NeighbourModel;
import io.wasserwatch.detect.peer.NeighbourQuery;
import io.wasserwatch.detect.peer.OutlierRule;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.edge.KeyedMessage.ExactSearchInput;
import io.wasserwatch.job.edge.KeyedMessage.KeyedDistance;
import io.wasserwatch.job.edge.KeyedMessage.KeyedQuery;
import io.wasserwatch.job.edge.KeyedMessage.NeighbourInput;
import io.wasserwatch.job.edge.KeyedMessage.OutlierInput;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.util.OutputTag;

/** For each stream: learns how near its neighbours are, and asks all shards when none is. */
final class NeighbourOperator extends BufferingOperator<NeighbourInput, OutlierInput> {
  static final OutputTag<ExactSearchInput> TO_SHARDS =
      new OutputTag<>("to-shards", Serializers.edge(ExactSearchInput.class).info());

  private static final long serialVersionUID = 1;

  private transient ExpiringState<NeighbourModel> state;

  NeighbourOperator(Settings settings, boolean bounded) {
    super(NeighbourInput.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    state = expiringState(Serializers.NEIGHBOURS, (model, time) -> {});
  }

  /** A stream whose windows are normal now, or that was repaired, learns its neighbours again. */
  @Override
  protected void onCommand(Command command) throws Exception {
    if (command instanceof Command.Relearn
        || (command instanceof Command.Feedback feedback && feedback.fault().isEmpty())) {
      forStreams(Serializers.NEIGHBOURS, command.streams(), state::clear);
    }
  }

  @Override
  protected long processBatch(long time, MessageBatch<NeighbourInput> arrived) throws Exception {

    List<EmbeddedWindow> windows = arrived.windows();
    if (windows.isEmpty()) {
      return 0;
    }
    windows.sort(Comparator.comparingLong(EmbeddedWindow::step));
    Map<Long, List<NeighbourDistance>> found =
        arrived.each(KeyedDistance.class, KeyedDistance::distance).stream()
            .collect(Collectors.groupingBy(NeighbourDistance::step));
    NeighbourModel model = state.value().orElseGet(NeighbourModel::new);
    for (EmbeddedWindow window : windows) {
      OutlierRule rule = rules.outlier(window.series());
      model
          .next(window, found.getOrDefault(window.step(), List.of()), rule)
          .ifPresent(query -> send(query, rule, time));
    }
    state.update(model, windows.get(0).series(), time);
    return 0;
  }

  private void send(NeighbourQuery query, OutlierRule rule, long time) {
    emit(new KeyedQuery(key(), time, query), time);
    if (query.needsExactSearch()) {
      for (long shard : ApproximateSearch.shardsAround(query.window(), rule)) {
        emit(TO_SHARDS, new KeyedQuery(Long.toHexString(shard), time, query), time);
      }
    }
  }
}
