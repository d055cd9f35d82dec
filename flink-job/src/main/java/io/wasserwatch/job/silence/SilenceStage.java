package io.wasserwatch.job.silence;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.silence.StreamEnd;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/** The steps that find silent streams, and on bounded input those that end early. */
public final class SilenceStage {
  private SilenceStage() {}

  public static DataStream<Alert> alerts(
      DataStream<Bundle> bundles, Settings settings, boolean bounded) {
    SingleOutputStreamOperator<Alert> gaps =
        bundles
            .process(new HeartbeatExtractor(settings), Serializers.HEARTBEAT.info())
            .name("heartbeats")
            .uid("pulses")
            .keyBy(heartbeat -> heartbeat.series().key(), Types.STRING)
            .transform("silence", Serializers.ALERT.info(), new SilenceOperator(settings, bounded))
            .uid("silence");
    if (!bounded) {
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
