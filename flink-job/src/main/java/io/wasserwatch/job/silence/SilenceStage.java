package io.wasserwatch.job.silence;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.silence.Heartbeat;
import io.wasserwatch.detect.silence.SilenceReport;
import io.wasserwatch.detect.silence.StreamEnd;
import io.wasserwatch.job.operator.Steps;
import io.wasserwatch.job.state.Serializers;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/** The steps that find silent streams, and tell them from those that were replaced. */
public final class SilenceStage {
  private SilenceStage() {}

  public static DataStream<Alert> alerts(DataStream<Heartbeat> heartbeats, Steps steps) {
    SingleOutputStreamOperator<SilenceReport> gaps =
        steps.add(
            heartbeats.keyBy(heartbeat -> heartbeat.series().key(), Types.STRING),
            "silence",
            "silence",
            Serializers.SILENCE_REPORT,
            new SilenceOperator(steps.settings(), steps.bounded()));
    DataStream<SilenceReport> reports =
        steps.bounded()
            ? gaps.union(earlyEnds(gaps.getSideOutput(SilenceOperator.STREAM_ENDS)))
            : gaps;
    return reports
        .keyBy(SilenceReport::family, Types.STRING)
        .transform(
            "successions",
            Serializers.ALERT.info(),
            new SuccessionOperator(steps.settings(), steps.bounded()))
        .uid("successions");
  }

  private static DataStream<SilenceReport> earlyEnds(DataStream<StreamEnd> streamEnds) {
    DataStream<long[]> reached =
        streamEnds
            .map(StreamEnd::stretches, PrimitiveArrayTypeInfo.LONG_PRIMITIVE_ARRAY_TYPE_INFO)
            .name("reached")
            .uid("reached");
    return streamEnds
        .rebalance()
        .connect(reached.broadcast(new MapStateDescriptor<?, ?>[0]))
        .process(new EarlyEndFunction(), Serializers.SILENCE_REPORT.info())
        .name("early ends")
        .uid("early-ends");
  }
}
