package io.wasserwatch.job.operator;

import io.wasserwatch.detect.duplicate.MatchRule;
import io.wasserwatch.detect.duplicate.Matcher;
import io.wasserwatch.job.metric.Count;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.state.Parcel;
import io.wasserwatch.window.Window;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** For each route: proposes a partner for each window, to the window's stream. */
public final class MatchOperator extends ParcelOperator<Parcel> {
  private static final long serialVersionUID = 1;

  public MatchOperator(Settings settings, boolean bounded) {
    super(settings, bounded);
  }

  @Override
  public void open() throws Exception {
    super.open();
    meters.declare(Count.MATCH_QUERIES, Count.MATCH_CANDIDATES);
  }

  @Override
  long deliver(long due, List<Parcel> arrived) throws Exception {
    Optional<Window> first = windowsIn(arrived).stream().min(Comparator.comparing(Window::stream));
    if (first.isEmpty()) {
      return 0;
    }
    MatchRule rule = ruleOf(first.get().series());
    Matcher.Effort effort =
        Matcher.match(
            windowsAround(due, arrived, rule),
            due - rule.reach(),
            rule,
            (window, found) ->
                emit(new Parcel.OfComparison(window.series().key(), due, found), due));
    meters.add(Count.MATCH_QUERIES, effort.queries());
    meters.add(Count.MATCH_CANDIDATES, effort.candidates());
    return rule.reach();
  }
}
