package io.wasserwatch.job.silence;

import io.wasserwatch.detect.silence.SilenceReport;
import io.wasserwatch.detect.silence.StreamEnd;
import io.wasserwatch.job.operator.Initializer;
import java.util.stream.LongStream;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.streaming.api.functions.co.BroadcastProcessFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * On bounded input: raises the alerts of streams that end long before the rest. In batch mode Flink
 * hands over all of the broadcast side first, which is one time for each stream.
 */
final class EarlyEndFunction extends BroadcastProcessFunction<StreamEnd, Long, SilenceReport> {
  private static final long serialVersionUID = 1;

  private transient LongStream.Builder reached;
  private transient @Nullable Long end;

  @Override
  @Initializer
  public void open(OpenContext context) {
    reached = LongStream.builder();
  }

  @Override
  public void processBroadcastElement(
      Long time, Context context, Collector<SilenceReport> reports) {
    reached.add(time);
  }

  @Override
  public void processElement(
      StreamEnd streamEnd, ReadOnlyContext context, Collector<SilenceReport> reports) {
    if (end == null) {
      end = StreamEnd.ofInput(reached.build().toArray());
    }
    streamEnd.silenceBefore(end).forEach(reports::collect);
  }
}
