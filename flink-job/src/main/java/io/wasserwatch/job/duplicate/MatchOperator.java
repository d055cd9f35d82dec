package io.wasserwatch.job.duplicate;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.duplicate.MatchRule;
import io.wasserwatch.detect.duplicate.Matcher;
import io.wasserwatch.job.edge.MatchMessage.FollowInput;
import io.wasserwatch.job.edge.MatchMessage.KeyedComparison;
import io.wasserwatch.job.edge.MatchMessage.RoutedWindow;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.window.Series;
import java.util.List;

/** For each route: proposes a partner for each window, to the window's stream. */
final class MatchOperator extends BufferingOperator<RoutedWindow, FollowInput> {
  private static final long serialVersionUID = 1;

  MatchOperator(Settings settings, boolean bounded) {
    super(RoutedWindow.class, settings, bounded);
  }

  @Override
  public void open() throws Exception {
    super.open();
    counters.declare(CounterName.MATCH_QUERIES, CounterName.MATCH_CANDIDATES);
  }

  @Override
  protected long processBatch(long time, MessageBatch<RoutedWindow> arrived) throws Exception {
    List<RoutedWindow> queries = arrived.only(RoutedWindow.class);
    MatchRule rule = rules.match(firstByName(queries));
    Matcher.Effort effort =
        Matcher.match(
            around(time, arrived, rule).only(RoutedWindow.class),
            time - rule.reach(),
            rule,
            (window, found) -> emit(new KeyedComparison(window.series().key(), time, found), time));
    counters.add(CounterName.MATCH_QUERIES, queries.size());
    counters.add(CounterName.MATCH_CANDIDATES, effort.candidates());
    return rule.reach();
  }

  /** The series whose rule the route goes by, whatever the order of arrival. */
  private static Series firstByName(List<RoutedWindow> entrants) {
    Series first = null;
    for (RoutedWindow entrant : entrants) {
      Series series = entrant.packed().series();
      first = first == null || series.stream().compareTo(first.stream()) < 0 ? series : first;
    }
    return requireNonNull(first);
  }
}
