package io.wasserwatch.job.stream;

import io.wasserwatch.job.metric.GaugeName;
import io.wasserwatch.job.metric.OperatorMetrics;
import java.util.List;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeutils.base.array.LongPrimitiveArraySerializer;
import org.apache.flink.runtime.state.StateInitializationContext;

/**
 * Counts a subtask's streams across restores, without reading what each has learned. After a change
 * of parallelism, the count of those that warm up is right only in the sum over subtasks.
 */
final class StreamGauges {
  private final ListState<long[]> stored;
  private long streams;
  private long warmingUp;

  StreamGauges(StateInitializationContext context) throws Exception {
    stored =
        context
            .getOperatorStateStore()
            .getListState(
                new ListStateDescriptor<>("census", LongPrimitiveArraySerializer.INSTANCE));
    for (long[] share : stored.get()) {

      warmingUp += share[1];
    }
  }

  void report(OperatorMetrics counters) {
    counters.gauge(GaugeName.STREAMS, () -> streams);
    counters.gauge(GaugeName.STREAMS_WARMING_UP, () -> warmingUp);
  }

  long streams() {
    return streams;
  }

  void setStreams(long restored) {
    streams = restored;
  }

  void add(int moreStreams, int moreWarmingUp) {
    streams += moreStreams;
    warmingUp += moreWarmingUp;
  }

  void snapshot() throws Exception {
    stored.update(List.of(new long[] {streams, warmingUp}));
  }
}
