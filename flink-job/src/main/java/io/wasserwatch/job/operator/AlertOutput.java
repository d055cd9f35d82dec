package io.wasserwatch.job.operator;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Counts an operator's alerts, and emits each at its own time. */
public final class AlertOutput implements Consumer<Alert> {
  private final Output<StreamRecord<Alert>> output;
  private final OperatorMetrics counters;

  public AlertOutput(Output<StreamRecord<Alert>> output, OperatorMetrics counters) {
    this.output = output;
    this.counters = counters;
    counters.declare(CounterName.ALERTS, CounterName.ALERTS_RESOLVED);
  }

  @Override
  public void accept(Alert alert) {
    counters.count(alert);
    output.collect(new StreamRecord<>(alert, alert.time()));
  }
}
