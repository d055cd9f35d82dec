package io.wasserwatch.job.replay;

import static io.wasserwatch.job.state.Serializers.edge;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.replay.ReplayWindow;
import io.wasserwatch.job.edge.KeyedMessage.KeyedReplayWindow;
import io.wasserwatch.job.edge.KeyedMessage.ReplayInput;
import io.wasserwatch.job.operator.ConfiguredFunction;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** The steps that find replays: hash, bucket state, alerts. */
public final class ReplayStage {
  private ReplayStage() {}

  /** Takes windows that are keyed by their stream. */
  public static DataStream<Alert> alerts(
      DataStream<ReplayInput> windows, Settings settings, boolean bounded) {
    SingleOutputStreamOperator<KeyedReplayWindow> hashed =
        windows
            .process(new Hasher(settings), edge(KeyedReplayWindow.class).info())
            .name("hash")
            .uid("hash");
    // Version 1 had a step of outliers under this uid. Its waiting windows are copies, and are
    // dropped.
    DataStream<ReplayInput> matches =
        new BucketOperator(settings, bounded)
            .addTo(hashed, "hash buckets", "shard", edge(ReplayInput.class));
    return new ReplayOperator(settings, bounded)
        .addTo(
            matches.union(hashed.getSideOutput(Hasher.TO_STREAM)),
            "replays",
            "replays",
            Serializers.ALERT);
  }

  private static final class Hasher extends ConfiguredFunction<ReplayInput, KeyedReplayWindow> {
    static final OutputTag<ReplayInput> TO_STREAM =
        new OutputTag<>("to-stream", Serializers.edge(ReplayInput.class).info());

    private static final long serialVersionUID = 1;

    Hasher(Settings settings) {
      super(settings);
    }

    @Override
    public void processElement(
        ReplayInput message, Context context, Collector<KeyedReplayWindow> toBuckets) {
      if (message instanceof KeyedReplayWindow keyed) {
        ReplayWindow window = keyed.window();
        for (String bucket : window.keys(rules.of(window.series()).replay(window.series()))) {
          toBuckets.collect(new KeyedReplayWindow(bucket, keyed.time(), window));
        }
        if (!window.isQuery()) {
          return;
        }
      }
      context.output(TO_STREAM, message);
    }
  }
}
