package io.wasserwatch.job.operator;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.duplicate.Comparison;
import io.wasserwatch.detect.duplicate.DuplicateDetector;
import io.wasserwatch.detect.duplicate.Round;
import io.wasserwatch.job.metric.Count;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.rule.StreamRules;
import io.wasserwatch.job.state.Initializer;
import io.wasserwatch.job.state.Parcel;
import io.wasserwatch.job.state.Stored;
import io.wasserwatch.job.state.Timed;
import io.wasserwatch.window.Series;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.runtime.state.StateInitializationContext;

/** For each stream: turns its comparisons into near-duplicate alerts. */
public final class ConfirmOperator extends ParcelOperator<Alert> {
  private static final long serialVersionUID = 1;

  private transient ValueState<Timed<DuplicateDetector>> detectors;

  public ConfirmOperator(Settings settings, boolean bounded) {
    super(settings, bounded);
  }

  @Override
  @Initializer
  public void initializeState(StateInitializationContext context) throws Exception {
    detectors = state(Stored.DUPLICATES);
  }

  @Override
  public void open() throws Exception {
    super.open();
    meters.declare(Count.ALERTS, Count.ALERTS_RESOLVED);
    for (String key : keysWith(Stored.DUPLICATES)) {
      setCurrentKey(key);
      DuplicateDetector detector = detectors.value().value();
      Alert open = detector.open();
      if (open != null && !isMatched(open.stream(), open.group())) {
        detector.abandon("the stream's --window or --detect has changed", this::raise);
        drop(detectors);
      }
    }
  }

  /** Whether windows still come under the current key. After a restore they may not. */
  private boolean isMatched(String stream, String group) {
    StreamRules own = rules.of(stream, group);
    return own.detects(Alert.Type.NEAR_DUPLICATE) && own.leadsTo(key(), stream);
  }

  @Override
  long deliver(long due, List<Parcel> arrived) throws IOException {
    List<Round> rounds =
        arrived.stream()
            .filter(Parcel.OfRound.class::isInstance)
            .map(parcel -> ((Parcel.OfRound) parcel).round())
            .sorted(Comparator.comparingLong(Round::step))
            .toList();
    if (rounds.isEmpty()) {
      return 0;
    }
    Series series = rounds.get(0).series();
    if (!isMatched(series.stream(), series.group())) {
      return 0;
    }
    long forgetAfter = bounded ? Long.MAX_VALUE : rules.of(series).forgetAfter();
    Map<Long, List<Comparison>> comparisons = comparisonsIn(arrived);
    Timed<DuplicateDetector> stored = detectors.value();
    DuplicateDetector detector = stored == null ? new DuplicateDetector() : stored.value();
    for (Round round : rounds) {
      List<Comparison> own = comparisons.getOrDefault(round.step(), List.of());
      detector.observe(round, own, ruleOf(series), forgetAfter, this::raise);
    }
    keep(detectors, detector, series, due);
    return 0;
  }

  @Override
  void expire(long time) throws IOException {
    detectors.value().value().expire(time, this::raise);
    detectors.clear();
  }

  private void raise(Alert alert) {
    meters.count(alert);
    emit(alert, alert.time());
  }
}
