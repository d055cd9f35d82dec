package io.wasserwatch.job.match;

import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.detect.join.Route;
import io.wasserwatch.detect.join.SimilarityJoin;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.edge.KeyedMessage.KeyedComparison;
import io.wasserwatch.job.edge.KeyedMessage.RoutedWindow;
import io.wasserwatch.job.edge.KeyedMessage.WatchInput;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** For each route: finds each window a partner within the radius. */
final class JoinOperator extends BufferingOperator<RoutedWindow, WatchInput> {

  private static final long serialVersionUID = 1;

  JoinOperator(Settings settings, boolean bounded) {
    super(RoutedWindow.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    counters.declare(CounterName.MATCH_QUERIES, CounterName.MATCH_CANDIDATES);
  }

  @Override
  protected long processBatch(long time, MessageBatch<RoutedWindow> arrived) throws Exception {

    // Most routes of a mixed fleet get one window, which is not worth embedding again.
    if (arrived.size() == 1 && arrived.retention() == 0) {
      counters.add(CounterName.MATCH_QUERIES, 1);
      return 0;
    }
    List<EmbeddedWindow> queries = matchable(arrived);
    if (!queries.isEmpty()) {
      MatchRule rule = rules.match(firstByName(queries));
      Route route = arrived.each(RoutedWindow.class, RoutedWindow::route).get(0);
      List<EmbeddedWindow> windows =
          rule.horizon() == 0 ? queries : matchable(around(time, arrived, rule));
      SimilarityJoin.Effort effort =
          SimilarityJoin.run(
              windows,
              route,
              time - rule.reach(),
              rule,
              (window, found) ->
                  emit(new KeyedComparison(window.series().key(), time, found), time));
      counters.add(CounterName.MATCH_QUERIES, queries.size());
      counters.add(CounterName.MATCH_CANDIDATES, effort.measured());
    }
    return queries.isEmpty() ? 0 : arrived.retention();
  }

  private List<EmbeddedWindow> matchable(MessageBatch<RoutedWindow> batch) {
    List<EmbeddedWindow> windows = batch.windows();
    windows.removeIf(
        window ->
            !rules.of(window.series()).joins() || !rules.match(window.series()).canMatch(window));
    return windows;
  }

  /** The series whose rule the route goes by, whatever the order of arrival. */
  private static Series firstByName(List<EmbeddedWindow> windows) {
    return Collections.min(windows, Comparator.comparing(EmbeddedWindow::stream)).series();
  }
}
