package io.wasserwatch.job.outlier;

import io.wasserwatch.detect.outlier.OutlierRule;
import io.wasserwatch.detect.outlier.Scout;
import io.wasserwatch.job.edge.MatchMessage.CompanyInput;
import io.wasserwatch.job.edge.MatchMessage.KeyedSighting;
import io.wasserwatch.job.edge.MatchMessage.KeyedWindow;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.window.Window;
import java.util.List;

/** For each route: finds each window a near neighbour, and tells the window's stream. */
final class ScoutOperator extends BufferingOperator<KeyedWindow, CompanyInput> {
  private static final long serialVersionUID = 1;

  ScoutOperator(Settings settings, boolean bounded) {
    super(KeyedWindow.class, settings, bounded);
  }

  @Override
  protected long processBatch(long time, MessageBatch<KeyedWindow> arrived) throws Exception {
    List<Window> windows = arrived.windows();
    if (windows.isEmpty()) {
      return 0;
    }
    OutlierRule rule = rules.outlier(windows.get(0).series());
    long reach = rule.routing().reach();
    Scout.meet(
        around(time, arrived, rule.routing()).windows(),
        time - reach,
        rule,
        (window, found) -> emit(new KeyedSighting(window.series().key(), time, found), time));
    return reach;
  }
}
