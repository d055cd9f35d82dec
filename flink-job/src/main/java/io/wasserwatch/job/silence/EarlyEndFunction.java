package io.wasserwatch.job.silence;

import io.wasserwatch.detect.silence.InputEnds;
import io.wasserwatch.detect.silence.SilenceReport;
import io.wasserwatch.detect.silence.StreamEnd;
import io.wasserwatch.job.operator.Initializer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.streaming.api.functions.co.BroadcastProcessFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * On bounded input: raises the alerts of streams that end long before the rest. In batch mode Flink
 * hands over all of the broadcast side first, which is the stretches in which each stream reported.
 */
final class EarlyEndFunction extends BroadcastProcessFunction<StreamEnd, long[], SilenceReport> {
  private static final long serialVersionUID = 1;

  private transient List<long[]> extents;
  private transient @Nullable InputEnds ends;

  @Override
  @Initializer
  public void open(OpenContext context) {
    extents = new ArrayList<>();
  }

  @Override
  public void processBroadcastElement(
      long[] stretches, Context context, Collector<SilenceReport> reports) {
    for (int i = 0; i < stretches.length; i += 2) {
      extents.add(Arrays.copyOfRange(stretches, i, i + 2));
    }
  }

  @Override
  public void processElement(
      StreamEnd streamEnd, ReadOnlyContext context, Collector<SilenceReport> reports) {
    if (ends == null) {
      ends = new InputEnds(extents);
    }
    streamEnd.silenceBefore(ends).forEach(reports::collect);
  }
}
