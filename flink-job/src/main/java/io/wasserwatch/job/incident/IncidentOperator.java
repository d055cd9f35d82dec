package io.wasserwatch.job.incident;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.incident.IncidentGrouper;
import io.wasserwatch.detect.incident.IncidentStore;
import io.wasserwatch.detect.incident.IncidentStore.Fact;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.edge.KeyedMessage.BegunAlert;
import io.wasserwatch.job.edge.KeyedMessage.DueAlert;
import io.wasserwatch.job.edge.KeyedMessage.IncidentInput;
import io.wasserwatch.job.edge.KeyedMessage.StreamReport;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.job.state.ValueWithTimer;
import java.time.Duration;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.jspecify.annotations.Nullable;

/**
 * Takes the whole job's alerts in the order of event time, and passes them through the {@link
 * IncidentGrouper}.
 */
final class IncidentOperator extends BufferingOperator<IncidentInput, Alert> {
  private static final long serialVersionUID = 1;
  private static final long SWEEP_EVERY = Duration.ofHours(1).toMillis();

  /** The sort is stable, and on live input one stream's alerts of one type arrive in order. */
  private static final Comparator<Alert> ORDER =
      Comparator.comparing(Alert::stream).thenComparing(Alert::type);

  private transient MapState<String, ValueWithTimer<IncidentStore.Fact>> facts;
  private transient long nextSweep;

  IncidentOperator(Settings settings, boolean bounded) {
    super(IncidentInput.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    facts =
        getPartitionedState(
            new MapStateDescriptor<>(
                Serializers.INCIDENT_FACT.name(), Types.STRING, Serializers.INCIDENT_FACT.info()));
    nextSweep = Long.MIN_VALUE;
    counters.declare(CounterName.INCIDENTS);
  }

  /** An end that no window caused, such as that by a command, does not wait for the watermark. */
  @Override
  protected void process(IncidentInput message) throws Exception {
    if (!bounded
        && message instanceof DueAlert due
        && due.alert().supersededBy() == null
        && (due.alert().status() == Alert.Status.EXPIRED
            || due.alert().status() == Alert.Status.REBASELINED)) {
      IncidentGrouper grouper = new IncidentGrouper(new StoredFacts(), due.time());
      if (grouper.hasFired(due.alert())) {
        emit(grouper.resolve(due.alert()), due.alert().time());
        return;
      }
    }
    super.process(message);
  }

  @Override
  protected long processBatch(long time, MessageBatch<IncidentInput> arrived) throws Exception {
    IncidentGrouper grouper = new IncidentGrouper(new StoredFacts(), time);
    for (Series series : arrived.each(StreamReport.class, StreamReport::series)) {
      grouper.count(series.group(), rules.of(series).deviceOf(series.stream()));
    }
    grouper.begin(arrived.each(BegunAlert.class, BegunAlert::onset));
    List<Alert> due = arrived.each(DueAlert.class, DueAlert::alert);
    due.sort(bounded ? orderAsRaised(due) : ORDER);
    for (Alert alert : due) {
      boolean fires = alert.status() == Alert.Status.FIRING;
      Alert grouped =
          fires ? grouper.fire(alert, IncidentStage.onsetOf(alert, rules)) : grouper.resolve(alert);
      if (fires && grouped.incident().equals(alert.incident())) {
        counters.countIncident(grouped.rating().severity());
      }
      emit(grouped, alert.time());
    }
    if (time >= nextSweep) {
      dropExpired(time);
      nextSweep = time + SWEEP_EVERY;
    }
    return 0;
  }

  /**
   * Batch mode shuffles records of one timestamp. So at each time, an earlier episode ends first,
   * then a new one fires, and then that one ends.
   */
  private static Comparator<Alert> orderAsRaised(List<Alert> due) {
    Set<List<Object>> fired =
        due.stream()
            .filter(alert -> alert.status() == Alert.Status.FIRING)
            .map(alert -> List.<Object>of(alert.id(), alert.time()))
            .collect(Collectors.toSet());
    return ORDER
        .thenComparingLong(Alert::time)
        .thenComparing(alert -> fired.contains(List.<Object>of(alert.id(), alert.time())))
        .thenComparing(alert -> alert.status() != Alert.Status.FIRING);
  }

  /** Only frees room. An expired value is never read, so when this happens changes no result. */
  private void dropExpired(long time) throws Exception {
    for (Iterator<Map.Entry<String, ValueWithTimer<IncidentStore.Fact>>> all = facts.iterator();
        all.hasNext(); ) {
      if (all.next().getValue().timer() < time) {
        all.remove();
      }
    }
  }

  private final class StoredFacts implements IncidentStore {
    @Override
    public @Nullable Fact get(String key, long time) throws Exception {
      ValueWithTimer<Fact> stored = facts.get(key);
      return stored == null || stored.timer() < time ? null : stored.value();
    }

    @Override
    public void put(String key, Fact value, long expiry) throws Exception {
      facts.put(key, new ValueWithTimer<>(value, expiry));
    }

    @Override
    public void remove(String key) throws Exception {
      facts.remove(key);
    }
  }
}
