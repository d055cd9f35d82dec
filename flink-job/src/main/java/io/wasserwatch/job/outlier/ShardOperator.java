package io.wasserwatch.job.outlier;

import io.wasserwatch.detect.outlier.OutlierRule;
import io.wasserwatch.detect.outlier.Scout;
import io.wasserwatch.job.edge.MatchMessage.CompanyInput;
import io.wasserwatch.job.edge.MatchMessage.KeyedSighting;
import io.wasserwatch.job.edge.MatchMessage.KeyedWindow;
import io.wasserwatch.job.edge.SerializedWindow;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.window.Window;
import java.util.List;
import org.apache.flink.util.OutputTag;

/** For each shard of a group: sends windows to their routes, and pairs off those in a crowd. */
final class ShardOperator extends BufferingOperator<KeyedWindow, KeyedWindow> {
  static final OutputTag<CompanyInput> SIGHTED =
      new OutputTag<>("sighted", Serializers.edge(CompanyInput.class).info());

  private static final long serialVersionUID = 1;

  ShardOperator(Settings settings, boolean bounded) {
    super(KeyedWindow.class, settings, bounded);
  }

  @Override
  protected long processBatch(long slot, MessageBatch<KeyedWindow> arrived) {
    List<Window> windows = arrived.windows();
    if (!windows.isEmpty()) {
      OutlierRule rule = rules.outlier(windows.get(0).series());
      long time = slot + rule.routing().reach();
      Scout.spread(
          windows,
          rule,
          (window, route) ->
              emit(
                  new KeyedWindow(Long.toHexString(route), time, SerializedWindow.of(window)),
                  slot),
          (window, found) ->
              emit(SIGHTED, new KeyedSighting(window.series().key(), time, found), slot));
    }
    return 0;
  }
}
