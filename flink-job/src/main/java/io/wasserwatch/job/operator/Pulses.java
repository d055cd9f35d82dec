package io.wasserwatch.job.operator;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.silence.Pulse;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.rule.Rules;
import io.wasserwatch.job.state.Bundle;
import io.wasserwatch.job.state.Initializer;
import io.wasserwatch.job.state.Trail;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.util.Collector;

/** Takes the times from the bundles of the streams that are watched for silence. */
public final class Pulses extends RichFlatMapFunction<Bundle, Pulse> {
  private static final long serialVersionUID = 1;

  private final Settings settings;
  private transient Rules rules;

  public Pulses(Settings settings) {
    this.settings = settings;
  }

  @Override
  @Initializer
  public void open(OpenContext context) {
    rules = new Rules(settings);
  }

  @Override
  public void flatMap(Bundle bundle, Collector<Pulse> pulses) {
    if (bundle.size() > 0 && rules.of(bundle.series()).detects(Alert.Type.SILENT)) {
      Trail trail = bundle.trail();
      pulses.collect(
          new Pulse(
              bundle.series(), bundle.times(), trail == null ? new long[0] : trail.fleetTimes()));
    }
  }
}
