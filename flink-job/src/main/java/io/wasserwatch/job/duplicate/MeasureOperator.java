package io.wasserwatch.job.duplicate;

import io.wasserwatch.detect.duplicate.Comparison;
import io.wasserwatch.detect.duplicate.MatchRule;
import io.wasserwatch.job.edge.MatchMessage.ConfirmInput;
import io.wasserwatch.job.edge.MatchMessage.KeyedComparison;
import io.wasserwatch.job.edge.MatchMessage.KeyedWindow;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.window.Series;
import io.wasserwatch.window.Window;
import java.util.List;

/** For each stream: keeps its windows for the horizon, and compares its watchers' with them. */
final class MeasureOperator extends BufferingOperator<KeyedWindow, ConfirmInput> {
  private static final long serialVersionUID = 1;

  MeasureOperator(Settings settings, boolean bounded) {
    super(KeyedWindow.class, settings, bounded);
  }

  @Override
  protected long processBatch(long time, MessageBatch<KeyedWindow> arrived) throws Exception {
    List<Window> own = null;
    for (Window window : arrived.withWindowOf(series -> !isOwn(series)).windows()) {
      MatchRule rule = rules.match(window.series());
      if (own == null) {
        own = around(time, arrived, rule).withWindowOf(this::isOwn).windows();
      }
      Comparison.between(window, own, rule)
          .ifPresent(found -> emit(new KeyedComparison(window.series().key(), time, found), time));
    }
    return arrived.withWindowOf(this::isOwn).reach();
  }

  private boolean isOwn(Series series) {
    return series.key().equals(key());
  }
}
