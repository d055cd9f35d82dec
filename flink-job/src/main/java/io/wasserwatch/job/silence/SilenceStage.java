package io.wasserwatch.job.silence;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.silence.Heartbeat;
import io.wasserwatch.detect.silence.StreamEnd;
import io.wasserwatch.job.operator.Steps;
import io.wasserwatch.job.state.Serializers;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/** The steps that find silent streams, and on bounded input those that end early. */
public final class SilenceStage {
  private SilenceStage() {}

  public static DataStream<Alert> alerts(DataStream<Heartbeat> heartbeats, Steps steps) {
    SingleOutputStreamOperator<Alert> gaps =
        steps.add(
            heartbeats.keyBy(heartbeat -> heartbeat.series().key(), Types.STRING),
            "silence",
            "silence",
            Serializers.ALERT,
            new SilenceOperator(steps.settings(), steps.bounded()));
    if (!steps.bounded()) {
      return gaps;
    }
    DataStream<StreamEnd> streamEnds = gaps.getSideOutput(SilenceOperator.STREAM_ENDS);
    DataStream<Long> reached =
        streamEnds.map(StreamEnd::reached, Types.LONG).name("reached").uid("reached");
    return gaps.union(
        streamEnds
            .rebalance()
            .connect(reached.broadcast(new MapStateDescriptor<?, ?>[0]))
            .process(new EarlyEndFunction(), Serializers.ALERT.info())
            .name("early ends")
            .uid("early-ends"));
  }
}
