package io.wasserwatch.job.operator;

import io.wasserwatch.detect.duplicate.Comparison;
import io.wasserwatch.detect.duplicate.MatchRule;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.state.Parcel;
import io.wasserwatch.window.Window;
import java.util.List;

/** For each stream: keeps its windows for the horizon, and compares its watchers' with them. */
public final class MeasureOperator extends ParcelOperator<Parcel> {
  private static final long serialVersionUID = 1;

  public MeasureOperator(Settings settings, boolean bounded) {
    super(settings, bounded);
  }

  @Override
  long deliver(long due, List<Parcel> arrived) throws Exception {
    List<Window> own = null;
    long needed = 0;
    for (Window window : windowsIn(arrived)) {
      MatchRule rule = ruleOf(window.series());
      if (isOwn(window)) {
        needed = rule.reach();
        continue;
      }
      if (own == null) {
        own = windowsAround(due, arrived, rule).stream().filter(this::isOwn).toList();
      }
      Comparison.between(window, own, rule)
          .ifPresent(
              found -> emit(new Parcel.OfComparison(window.series().key(), due, found), due));
    }
    return needed;
  }

  private boolean isOwn(Window window) {
    return window.series().key().equals(key());
  }
}
