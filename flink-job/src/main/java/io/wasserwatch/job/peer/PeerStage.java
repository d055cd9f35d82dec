package io.wasserwatch.job.peer;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.operator.Steps;
import io.wasserwatch.job.state.Serializers;
import java.util.List;
import org.apache.flink.streaming.api.datastream.DataStream;

/** The search for outliers: one shuffle, by group and quantity. */
public final class PeerStage {
  /** The steps with which earlier releases found outliers. */
  private static final List<String> RETIRED_UIDS = List.of("scout", "company", "sweep", "outliers");

  private PeerStage() {}

  /**
   * Adds the step.
   *
   * @param nothing has no elements, and serves as the input of the steps that only hold a uid
   */
  public static DataStream<Alert> alerts(
      DataStream<KeyedMessage.ToPeers> windows, DataStream<KeyedMessage> nothing, Steps steps) {
    DataStream<Alert> alerts =
        steps.buffering(windows, "peers", "peers", Serializers.ALERT, PeerOperator::new);
    for (String uid : steps.bounded() ? List.<String>of() : RETIRED_UIDS) {
      alerts =
          alerts.union(
              steps.buffering(
                  nothing, "retired " + uid, uid, Serializers.ALERT, RetiredOperator::new));
    }
    return alerts;
  }
}
