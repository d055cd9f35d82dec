package io.wasserwatch.job.outlier;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.outlier.OutlierRule;
import io.wasserwatch.detect.outlier.Scout;
import io.wasserwatch.job.edge.MatchMessage.CompanyInput;
import io.wasserwatch.job.edge.MatchMessage.KeyedWindow;
import io.wasserwatch.job.edge.MatchMessage.SweepInput;
import io.wasserwatch.job.edge.SerializedWindow;
import io.wasserwatch.job.operator.ConfiguredFunction;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.window.Window;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Sends each window that is watched for outliers to its shard, and to its own stream's step. */
final class ShardRouter extends ConfiguredFunction<Window, KeyedWindow> {
  static final OutputTag<CompanyInput> OWN =
      new OutputTag<>("own", Serializers.edge(CompanyInput.class).info());
  static final OutputTag<SweepInput> TO_SWEEP =
      new OutputTag<>("to-sweep", Serializers.edge(SweepInput.class).info());

  private static final long serialVersionUID = 1;

  ShardRouter(Settings settings) {
    super(settings);
  }

  @Override
  public void processElement(Window window, Context context, Collector<KeyedWindow> sharded) {
    StreamRules own = rules.of(window.series());
    if (!own.detects(Alert.Type.OUTLIER) || !window.isWhole()) {
      return;
    }
    OutlierRule rule = own.outlier(window.series());
    String shard = Long.toHexString(Scout.shardOf(window, rule));
    long time = rule.routing().dueAt(window);
    SerializedWindow packed = SerializedWindow.of(window);
    sharded.collect(new KeyedWindow(shard, rule.routing().slotOf(window.closesAt()), packed));
    context.output(TO_SWEEP, new KeyedWindow(shard, time, packed));
    context.output(OWN, new KeyedWindow(window.series().key(), time, packed));
  }
}
