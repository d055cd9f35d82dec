package io.wasserwatch.job.incident;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.incident.AlertOnset;
import io.wasserwatch.job.edge.KeyedMessage.BegunAlert;
import io.wasserwatch.job.edge.KeyedMessage.DueAlert;
import io.wasserwatch.job.edge.KeyedMessage.IncidentInput;
import io.wasserwatch.job.operator.ControlledOperator;
import io.wasserwatch.job.operator.Steps;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * The last step of the job: gives each alert its incident, and raises the severity of alerts that
 * back each other up.
 */
public final class IncidentStage {
  private IncidentStage() {}

  /**
   * Adds the step.
   *
   * @param alerts each with the time at which it is due as its timestamp
   */
  public static DataStream<Alert> alerts(
      DataStream<Alert> alerts, DataStream<IncidentInput> streamReports, Steps steps) {
    DataStream<IncidentInput> timed =
        steps.add(
            alerts,
            "schedule alerts",
            "schedule-alerts",
            Serializers.edge(IncidentInput.class),
            new Scheduler(steps.settings()));
    return steps.buffering(
        timed.union(streamReports),
        "incidents",
        "incidents",
        Serializers.ALERT,
        IncidentOperator::new);
  }

  static AlertOnset onsetOf(Alert alert, Rules rules) {
    return AlertOnset.of(
        alert,
        alert.type() == Alert.Type.JOINT
            ? alert.stream()
            : rules.of(alert.stream(), alert.group()).deviceOf(alert.stream()));
  }

  private static final class Scheduler extends ControlledOperator<Alert, IncidentInput> {
    private static final long serialVersionUID = 1;

    Scheduler(Settings settings) {
      super(settings);
    }

    @Override
    public void processElement(StreamRecord<Alert> element) {
      Alert alert = element.getValue();
      long due = element.getTimestamp();
      if (alert.status() == Alert.Status.FIRING) {
        emit(new BegunAlert(due, onsetOf(alert, rules)), due);
      }
      emit(new DueAlert(due + AlertOnset.holdFor(alert), alert), due);
    }
  }
}
