package io.wasserwatch.job.stream;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.state.Baseline;
import java.io.IOException;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ValueState;

/** The part of {@link WindowOperator} that creates and drops each stream's {@link Baseline}. */
final class BaselineStore {
  private final ValueState<Baseline> learning;

  private final StreamGauges gauges;
  private final OperatorMetrics counters;
  private final Consumer<Alert> alerts;

  BaselineStore(
      ValueState<Baseline> learning,
      StreamGauges gauges,
      OperatorMetrics counters,
      Consumer<Alert> alerts) {
    this.learning = learning;

    this.gauges = gauges;
    this.counters = counters;
    this.alerts = alerts;
    counters.declare(CounterName.STREAMS_RESET);
  }

  Baseline begin(Baseline baseline) throws IOException {
    gauges.addWarmingUp(baseline.isWarmingUp() ? 1 : 0);
    learning.update(baseline);
    return baseline;
  }

  /** The stream's baseline; a new one if the options that it was learned under have changed. */
  Baseline loadOrReset(String basis) throws IOException {
    Baseline baseline = learning.value();
    if (baseline.basis().equals(basis)) {
      return baseline;
    }
    reset("its options have changed from " + baseline.basis() + " to " + basis);
    return begin(new Baseline(basis));
  }

  void store(Baseline baseline) throws IOException {
    learning.update(baseline);
  }

  /** Drops the baseline after a change of options. Its alerts expire, and name the cause. */
  void reset(String cause) throws IOException {
    counters.add(CounterName.STREAMS_RESET, 1);
    String why = "the stream starts over, because " + cause;
    end(0, last -> alerts.accept(last.resolved(last.status(), last.time(), last.evidence(), why)));
  }

  /** Drops the baseline of a stream that has had no data for this long. */
  void forget(long after) throws IOException {
    counters.add(CounterName.STREAMS_FORGOTTEN, 1);
    end(after, alerts);
  }

  private void end(long after, Consumer<Alert> expired) throws IOException {
    Baseline baseline = learning.value();
    baseline.expire(after, expired);
    gauges.addWarmingUp(baseline.isWarmingUp() ? -1 : 0);
    learning.clear();
  }
}
