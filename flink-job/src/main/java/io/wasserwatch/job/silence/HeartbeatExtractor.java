package io.wasserwatch.job.silence;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.silence.Heartbeat;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Provenance;
import io.wasserwatch.job.operator.ConfiguredFunction;
import io.wasserwatch.job.option.parser.Settings;
import org.apache.flink.util.Collector;

/** Takes the times from the bundles of the streams that are watched for silence. */
final class HeartbeatExtractor extends ConfiguredFunction<Bundle, Heartbeat> {
  private static final long serialVersionUID = 1;

  HeartbeatExtractor(Settings settings) {
    super(settings);
  }

  @Override
  public void processElement(Bundle bundle, Context context, Collector<Heartbeat> heartbeats) {
    if (bundle.size() > 0 && rules.of(bundle.series()).detects(Alert.Type.SILENT)) {
      Provenance provenance = bundle.provenance();
      heartbeats.collect(
          new Heartbeat(
              bundle.series(),
              bundle.times(),
              provenance == null ? new long[0] : provenance.partitionTimes()));
    }
  }
}
