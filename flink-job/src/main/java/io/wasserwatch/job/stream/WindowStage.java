package io.wasserwatch.job.stream;

import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.joint.SensorReadings;
import io.wasserwatch.detect.silence.Heartbeat;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.job.control.StreamStatus;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Decision;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.operator.Steps;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.List;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/** The step that cuts each stream into windows and judges them for drift, and what comes of it. */
public record WindowStage(SingleOutputStreamOperator<Alert> alerts, Steps steps) {

  /** The first of the settings are the job's. Any others are {@link Trial}s. */
  public static WindowStage of(
      DataStream<Bundle> bundles,
      Steps steps,
      Scoring scoring,
      List<Settings> settings,
      List<History> histories) {
    WindowOperator operator =
        new WindowOperator(steps.settings(), steps.bounded(), scoring, histories.get(0));
    for (int i = 1; i < settings.size(); i++) {
      operator.add(new Trial(settings.get(i), histories.get(i)));
    }
    return new WindowStage(
        steps.add(
            bundles.keyBy(bundle -> bundle.series().key(), Types.STRING),
            "streams",
            "streams",
            Serializers.ALERT,
            operator),
        steps);
  }

  /** The drift and limit alerts under the settings at this place. */
  public DataStream<Alert> alertsUnder(int settings) {
    return settings == 0 ? alerts : alerts.getSideOutput(Trial.alerts(settings - 1));
  }

  /** The windows that are to be matched with other streams'. */
  public DataStream<Window> windows() {
    return alerts.getSideOutput(SideOutputs.TO_MATCH);
  }

  public DataStream<KeyedMessage.ToHash> shingles() {
    return alerts.getSideOutput(SideOutputs.TO_HASH);
  }

  public DataStream<KeyedMessage.SubscriptionInput> toPairs() {
    return alerts.getSideOutput(SideOutputs.TO_PAIRS);
  }

  public DataStream<KeyedMessage.ToPeers> toPeers() {
    return alerts.getSideOutput(SideOutputs.TO_PEERS);
  }

  public DataStream<KeyedMessage.ReplayInput> inheritedReplays() {
    return alerts.getSideOutput(SideOutputs.TO_REPLAYS);
  }

  /** Only watermarks, for a step that holds an old uid. */
  public DataStream<KeyedMessage> nothing() {
    return alerts.getSideOutput(SideOutputs.NOTHING);
  }

  public DataStream<Heartbeat> heartbeats() {
    return alerts.getSideOutput(SideOutputs.HEARTBEATS);
  }

  /** The readings that are to be joined with the other sensors' of their device. */
  public DataStream<SensorReadings> readings() {
    return alerts.getSideOutput(SideOutputs.TO_DEVICES);
  }

  /** The reports from which incidents know the size of a group. */
  public DataStream<KeyedMessage.IncidentInput> streamReports() {
    return alerts.getSideOutput(SideOutputs.STREAM_REPORTS);
  }

  /** Records that came too late, too far ahead, or when the job was full. */
  public DataStream<DeadLetter> refused() {
    return alerts.getSideOutput(SideOutputs.REFUSED);
  }

  /** Warnings that the job is full, or nearly. */
  public DataStream<String> notices() {
    return alerts.getSideOutput(SideOutputs.NOTICES);
  }

  public DataStream<Score> scores() {
    return alerts.getSideOutput(SideOutputs.SCORES);
  }

  public DataStream<StreamStatus> statuses() {
    return alerts.getSideOutput(SideOutputs.STATUSES);
  }

  /**
   * Adds the step that logs each stream when it gets, or is restored with, its window or its type.
   */
  public DataStream<Decision> logDecisions() {
    return alerts
        .getSideOutput(SideOutputs.DECISIONS)
        .transform(
            "log windows", Serializers.DECISION.info(), new WindowLogOperator(steps.settings()))
        .uid("log-windows");
  }
}
