package io.wasserwatch.job.retired;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.operator.Steps;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.job.state.StoredType;
import io.wasserwatch.job.state.ValueWithTimer;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * Holds the uid of a step that is gone. It ends the open outlier alerts of that step, and drops the
 * rest.
 */
public final class RetiredOperator extends BufferingOperator<KeyedMessage, Alert> {
  private static final long serialVersionUID = 1;

  public RetiredOperator(Settings settings, boolean bounded) {
    super(KeyedMessage.class, settings, bounded);
  }

  /** Adds the steps, behind an input that has no elements. */
  public static List<DataStream<Alert>> alerts(DataStream<KeyedMessage> nothing, Steps steps) {
    return Stream.of("scout", "company", "sweep", "outliers", "follow")
        .<DataStream<Alert>>map(
            uid ->
                steps.buffering(
                    nothing, "retired " + uid, uid, Serializers.ALERT, RetiredOperator::new))
        .toList();
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    Consumer<Alert> alerts = alertsTo(output);
    for (StoredType<ValueWithTimer<Episodes>> type : Serializers.RETIRED) {
      ExpiringState<Episodes> state = expiringState(type, (episodes, time) -> {});
      for (String key : keysWith(type)) {
        setCurrentKey(key);
        state
            .value()
            .orElseThrow()
            .expire(
                watermark(),
                "since the upgrade a stream is judged by its peers, which are learned anew",
                alerts);
        state.clear();
      }
    }
  }

  @Override
  protected long processBatch(long time, MessageBatch<KeyedMessage> arrived) {
    return 0;
  }
}
