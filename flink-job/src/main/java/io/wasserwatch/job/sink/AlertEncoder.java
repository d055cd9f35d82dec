package io.wasserwatch.job.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.job.edge.OutputRecord;
import io.wasserwatch.job.operator.ControlledOperator;
import io.wasserwatch.job.operator.Steps;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Turns each alert into the JSON that leaves the job. Labels are added here, so that no stored
 * alert holds them and {@code configure} can change them.
 */
public final class AlertEncoder extends ControlledOperator<Alert, OutputRecord> {
  private static final long serialVersionUID = 1;

  private AlertEncoder(Settings settings) {
    super(settings);
  }

  public static DataStream<OutputRecord> encoded(DataStream<Alert> alerts, Steps steps) {
    return steps.add(
        alerts,
        "encode alerts",
        "encode-alerts",
        Serializers.OUTPUT_RECORD,
        new AlertEncoder(steps.settings()));
  }

  @Override
  public void processElement(StreamRecord<Alert> element) {
    Alert alert = element.getValue();
    ObjectNode json = AlertJson.of(alert);
    rules
        .labelsOf(alert)
        .forEach((name, value) -> json.withObjectProperty("labels").put(name, value));
    OutputRecord.Kind kind =
        alert.status() == Alert.Status.FIRING
            ? OutputRecord.Kind.FIRING
            : OutputRecord.Kind.RESOLVED;
    output.collect(
        element.replace(
            new OutputRecord(kind, alert.stream(), alert.id(), json.toString().getBytes(UTF_8))));
  }
}
