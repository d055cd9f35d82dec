package io.wasserwatch.job.match;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.peer.NeighbourQuery;
import io.wasserwatch.detect.peer.OutlierDetector;
import io.wasserwatch.detect.peer.OutlierState;
import io.wasserwatch.detect.peer.QueryResult;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.edge.KeyedMessage.KeyedQuery;
import io.wasserwatch.job.edge.KeyedMessage.KeyedResult;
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
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** For each stream: turns the results of its queries into outlier alerts. */
final class OutlierOperator extends BufferingOperator<OutlierInput, Alert> {
  private static final long serialVersionUID = 1;

  private transient ExpiringState<OutlierState> state;
  private transient Consumer<Alert> alerts;

  OutlierOperator(Settings settings, boolean bounded) {
    super(OutlierInput.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    alerts = alertsTo(output);
    state = expiringState(Serializers.OUTLIERS, (gone, time) -> gone.expire(time, alerts));
  }

  @Override
  protected void onCommand(Command command) throws Exception {
    forStreams(
        Serializers.OUTLIERS,
        command.streams(),
        () -> {
          if (command.end(state.value().orElseThrow().episodes(), watermark(), alerts)) {
            state.clear();
          }
        });
    forStreams(
        Serializers.OUTLIERS,
        any -> command instanceof Command.Configure,
        () -> {
          Episodes episodes = state.value().orElseThrow().episodes();
          Alert open = episodes.open();
          if (open != null && !rules.of(open.stream(), open.group()).detects(Alert.Type.OUTLIER)) {
            episodes.expire(watermark(), "outliers are no longer looked for", alerts);
            state.clear();
          }
        });
  }

  @Override
  protected long processBatch(long time, MessageBatch<OutlierInput> arrived) throws Exception {

    List<NeighbourQuery> queries = arrived.each(KeyedQuery.class, KeyedQuery::query);
    if (queries.isEmpty()) {
      return 0;
    }
    queries.sort(Comparator.comparingLong(query -> query.window().step()));
    Map<Long, List<QueryResult>> results =
        arrived.each(KeyedResult.class, KeyedResult::result).stream()
            .collect(Collectors.groupingBy(QueryResult::step));
    Series series = queries.get(0).window().series();
    OutlierDetector detector =
        new OutlierDetector(
            state.value().orElseGet(OutlierState::new), rules.outlier(series), alerts);
    queries.forEach(
        query -> detector.observe(query, results.getOrDefault(query.window().step(), List.of())));
    state.update(detector.state(), series, time);
    return 0;
  }
}
