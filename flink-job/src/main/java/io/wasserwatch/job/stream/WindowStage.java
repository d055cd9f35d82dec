package io.wasserwatch.job.stream;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.joint.SensorReadings;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.window.Series;
import io.wasserwatch.window.Window;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/**
 * What comes of cutting each stream into windows and judging them.
 *
 * @param alerts those of drift
 * @param windows those that are to be matched with other streams'
 * @param readings those that are to be joined with the other sensors' of their device
 * @param census the reports from which incidents know the size of a group
 * @param refused records that came too late, or too far ahead
 * @param lengthsKnown each stream that is cut by time or by count, when it gets or is restored with
 *     its length
 */
public record WindowStage(
    DataStream<Alert> alerts,
    DataStream<Window> windows,
    DataStream<KeyedMessage.ReplayInput> replayWindows,
    DataStream<SensorReadings> readings,
    DataStream<KeyedMessage.IncidentInput> census,
    DataStream<DeadLetter> refused,
    DataStream<Score> scores,
    DataStream<Series> lengthsKnown) {

  /** Adds the window operator downstream of the bundles. */
  public static WindowStage of(
      DataStream<Bundle> bundles, Settings settings, boolean bounded, Scoring scoring) {
    SingleOutputStreamOperator<Alert> step =
        bundles
            .keyBy(bundle -> bundle.series().key(), Types.STRING)
            .transform(
                "streams", Serializers.ALERT.info(), new WindowOperator(settings, bounded, scoring))
            .uid("streams");
    return new WindowStage(
        step,
        step.getSideOutput(MatchOutput.TO_MATCH),
        step.getSideOutput(MatchOutput.TO_REPLAYS),
        step.getSideOutput(DeviceOutput.TO_DEVICES),
        step.getSideOutput(WindowOperator.CENSUS),
        step.getSideOutput(WindowOperator.REFUSED),
        step.getSideOutput(WindowOperator.SCORES),
        step.getSideOutput(WindowOperator.LENGTHS_KNOWN)
            .transform("log windows", Serializers.SERIES.info(), new WindowLogOperator(settings))
            .uid("log-windows"));
  }
}
