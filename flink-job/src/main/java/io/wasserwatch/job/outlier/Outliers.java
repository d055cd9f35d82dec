package io.wasserwatch.job.outlier;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.job.edge.MatchMessage.CompanyInput;
import io.wasserwatch.job.edge.MatchMessage.KeyedWindow;
import io.wasserwatch.job.edge.MatchMessage.OutlierInput;
import io.wasserwatch.job.edge.MatchMessage.SweepInput;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.window.Window;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/** The steps that find outliers: split, shard, scout, company, sweep and outliers. */
public final class Outliers {
  private Outliers() {}

  public static DataStream<Alert> alerts(
      DataStream<Window> windows, Settings settings, boolean bounded) {
    SingleOutputStreamOperator<KeyedWindow> split =
        windows
            .process(new ShardRouter(settings), Serializers.edge(KeyedWindow.class).info())
            .name("split")
            .uid("split");
    SingleOutputStreamOperator<KeyedWindow> routed =
        new ShardOperator(settings, bounded)
            .addTo(split, "shard", Serializers.edge(KeyedWindow.class));
    DataStream<CompanyInput> sightings =
        new ScoutOperator(settings, bounded)
            .addTo(routed, "scout", Serializers.edge(CompanyInput.class))
            .union(
                routed.getSideOutput(ShardOperator.SIGHTED), split.getSideOutput(ShardRouter.OWN));
    SingleOutputStreamOperator<OutlierInput> inquiries =
        new CompanyOperator(settings, bounded)
            .addTo(sightings, "company", Serializers.edge(OutlierInput.class));
    DataStream<SweepInput> toSweep =
        split
            .getSideOutput(ShardRouter.TO_SWEEP)
            .union(inquiries.getSideOutput(CompanyOperator.TO_SWEEP));
    DataStream<OutlierInput> answers =
        new SweepOperator(settings, bounded)
            .addTo(toSweep, "sweep", Serializers.edge(OutlierInput.class));
    return new OutlierOperator(settings, bounded)
        .addTo(inquiries.union(answers), "outliers", Serializers.ALERT);
  }
}
