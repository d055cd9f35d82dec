package io.wasserwatch.job.operator;

import io.wasserwatch.detect.outlier.OutlierRule;
import io.wasserwatch.detect.outlier.Scout;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.state.Parcel;
import io.wasserwatch.window.Window;
import java.util.List;

/** For each route: finds each window a near neighbour, and tells the window's stream. */
public final class ScoutOperator extends ParcelOperator<Parcel> {
  private static final long serialVersionUID = 1;

  public ScoutOperator(Settings settings, boolean bounded) {
    super(settings, bounded);
  }

  @Override
  long deliver(long due, List<Parcel> arrived) throws Exception {
    List<Window> windows = windowsIn(arrived);
    if (windows.isEmpty()) {
      return 0;
    }
    OutlierRule rule = outlierRuleOf(windows.get(0));
    long reach = rule.routing().reach();
    Scout.meet(
        windowsAround(due, arrived, rule.routing()),
        due - reach,
        rule,
        (window, found) -> emit(new Parcel.OfSighting(window.series().key(), due, found), due));
    return reach;
  }
}
