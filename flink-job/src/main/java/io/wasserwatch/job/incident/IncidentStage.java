package io.wasserwatch.job.incident;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.incident.AlertOnset;
import io.wasserwatch.job.edge.KeyedMessage.BegunAlert;
import io.wasserwatch.job.edge.KeyedMessage.DueAlert;
import io.wasserwatch.job.edge.KeyedMessage.IncidentInput;
import io.wasserwatch.job.operator.ConfiguredFunction;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.util.Collector;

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
      DataStream<Alert> alerts,
      DataStream<IncidentInput> census,
      Settings settings,
      boolean bounded) {
    DataStream<IncidentInput> timed =
        alerts
            .process(new Scheduler(settings), Serializers.edge(IncidentInput.class).info())
            .name("schedule alerts")
            .uid("schedule-alerts");
    return new IncidentOperator(settings, bounded)
        .addTo(timed.union(census), "incidents", "incidents", Serializers.ALERT);
  }

  static AlertOnset onsetOf(Alert alert, Rules rules) {
    return AlertOnset.of(
        alert,
        alert.type() == Alert.Type.JOINT
            ? alert.stream()
            : rules.of(alert.stream(), alert.group()).deviceOf(alert.stream()));
  }

  private static final class Scheduler extends ConfiguredFunction<Alert, IncidentInput> {
    private static final long serialVersionUID = 1;

    Scheduler(Settings settings) {
      super(settings);
    }

    @Override
    public void processElement(Alert alert, Context context, Collector<IncidentInput> out) {
      if (alert.status() == Alert.Status.FIRING) {
        out.collect(new BegunAlert(context.timestamp(), onsetOf(alert, rules)));
      }
      out.collect(new DueAlert(context.timestamp() + AlertOnset.holdFor(alert), alert));
    }
  }
}
