package io.wasserwatch.job.silence;

import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.silence.SilenceReport;
import io.wasserwatch.detect.silence.Successions;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.KeyedOperator;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.job.state.ValueWithTimer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.base.LongSerializer;

/**
 * For each family of names: passes silent alerts on, unless a new stream has taken the silent one's
 * place. Reports wait for the watermark, so that the result does not depend on their order.
 */
final class SuccessionOperator extends KeyedOperator<SilenceReport, Alert> {
  private static final long serialVersionUID = 1;

  /** The namespaces of timers. */
  private static final long DUE = 0;

  private static final long EXPIRY = 1;

  /** An alert ends before the one that supersedes it begins. */
  private static final Comparator<Alert> ALERT_ORDER =
      Comparator.comparing(Alert::stream)
          .thenComparingLong(Alert::time)
          .thenComparing(alert -> alert.supersededBy() == null);

  private static final Comparator<SilenceReport> ORDER =
      Comparator.comparing(SilenceReport::alert, Comparator.nullsFirst(ALERT_ORDER));

  private transient ListStateDescriptor<SilenceReport> reports;
  private transient ValueState<ValueWithTimer<Successions>> successions;

  /** The streams whose episode has ended here, but goes on in the step before. */
  private transient MapState<String, Boolean> replaced;

  private transient Consumer<Alert> alerts;

  SuccessionOperator(Settings settings, boolean bounded) {
    super(settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    reports = new ListStateDescriptor<>("reports", Serializers.SILENCE_REPORT.info());
    successions = state(Serializers.SUCCESSIONS);
    replaced =
        getPartitionedState(new MapStateDescriptor<>("replaced", Types.STRING, Types.BOOLEAN));
    // Registering the state now lets the next checkpoint label its bytes with the right version.
    dueAt(0);
    alerts = alertsTo(output);
  }

  private ListState<SilenceReport> dueAt(long time) throws Exception {
    return getPartitionedState(time, LongSerializer.INSTANCE, reports);
  }

  @Override
  protected void process(SilenceReport report) throws Exception {
    Alert alert = report.alert();
    long time = alert == null ? report.firstSeen() : alert.time();
    // On bounded input all of a stream's last alerts come with one timestamp. On live input, one
    // whose clock is off has a timestamp that is not its time.
    long due = bounded ? time + 1 : timestamp();
    dueAt(due).add(report);
    registerTimer(due, DUE);
  }

  @Override
  protected void onTimer(long time, long namespace) throws Exception {
    ValueWithTimer<Successions> stored = successions.value();
    Successions family = stored == null ? new Successions() : stored.value();
    if (stored != null) {
      deleteTimer(stored.timer(), EXPIRY);
    }
    if (namespace == DUE) {
      List<SilenceReport> due = new ArrayList<>();
      requireNonNullElse(dueAt(time).get(), List.<SilenceReport>of()).forEach(due::add);
      dueAt(time).clear();
      due.sort(ORDER);
      for (SilenceReport report : due) {
        take(report, family);
      }
    }
    if (family.expiry() <= time) {
      successions.clear();
    } else {
      registerTimer(family.expiry(), EXPIRY);
      successions.update(new ValueWithTimer<>(family, family.expiry()));
    }
  }

  private void take(SilenceReport report, Successions family) throws Exception {
    Alert alert = report.alert();
    String stream = report.series().key();
    if (alert == null) {
      family.begin(report.firstSeen());
    } else if (!replaced.contains(stream)) {
      List<Alert> instead = family.replace(alert, report.firstSeen());
      (instead.isEmpty() ? List.of(alert) : instead).forEach(alerts);
      if (!instead.isEmpty()) {
        replaced.put(stream, true);
      }
    } else if (alert.status() != Alert.Status.FIRING && alert.supersededBy() == null) {
      replaced.remove(stream);
    }
  }
}
