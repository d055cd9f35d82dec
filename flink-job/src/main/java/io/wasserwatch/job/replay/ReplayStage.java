package io.wasserwatch.job.replay;

import static io.wasserwatch.job.state.Serializers.edge;

import io.wasserwatch.detect.copy.ReplayWindow;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.job.edge.KeyedMessage.KeyedReplayWindow;
import io.wasserwatch.job.edge.KeyedMessage.ReplayInput;
import io.wasserwatch.job.operator.ControlledOperator;
import io.wasserwatch.job.operator.Steps;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/** The steps that find replays: hash, bucket state, alerts. */
public final class ReplayStage {
  private ReplayStage() {}

  /** Takes windows that are keyed by their stream. */
  public static DataStream<Alert> alerts(DataStream<ReplayInput> windows, Steps steps) {
    SingleOutputStreamOperator<KeyedReplayWindow> hashed =
        steps.add(
            windows, "hash", "hash", edge(KeyedReplayWindow.class), new Hasher(steps.settings()));
    // Version 1 had a step of outliers under this uid. Its waiting windows are copies, and are
    // dropped.
    DataStream<ReplayInput> matches =
        steps.buffering(
            hashed, "hash buckets", "shard", edge(ReplayInput.class), BucketOperator::new);
    return steps.buffering(
        matches.union(hashed.getSideOutput(Hasher.TO_STREAM)),
        "replays",
        "replays",
        Serializers.ALERT,
        ReplayOperator::new);
  }

  private static final class Hasher extends ControlledOperator<ReplayInput, KeyedReplayWindow> {
    static final OutputTag<ReplayInput> TO_STREAM =
        new OutputTag<>("to-stream", Serializers.edge(ReplayInput.class).info());

    private static final long serialVersionUID = 1;

    Hasher(Settings settings) {
      super(settings);
    }

    @Override
    public void processElement(StreamRecord<ReplayInput> element) {
      ReplayInput message = element.getValue();
      if (message instanceof KeyedReplayWindow keyed) {
        ReplayWindow window = keyed.window();
        for (String bucket : window.keys(rules.of(window.series()).replay(window.series()))) {
          emit(new KeyedReplayWindow(bucket, keyed.time(), window), keyed.time());
        }
        if (!window.isQuery()) {
          return;
        }
      }
      emit(TO_STREAM, message, message.time());
    }
  }
}
