package io.wasserwatch.job.duplicate;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.duplicate.Comparison;
import io.wasserwatch.detect.duplicate.DuplicateDetector;
import io.wasserwatch.detect.duplicate.Round;
import io.wasserwatch.job.edge.MatchMessage.ConfirmInput;
import io.wasserwatch.job.edge.MatchMessage.KeyedRound;
import io.wasserwatch.job.operator.AlertOutput;
import io.wasserwatch.job.operator.BufferingOperator;
import io.wasserwatch.job.operator.ExpiringState;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.operator.MessageBatch;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import io.wasserwatch.window.Series;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** For each stream: turns its comparisons into near-duplicate alerts. */
final class ConfirmOperator extends BufferingOperator<ConfirmInput, Alert> {
  private static final long serialVersionUID = 1;

  private transient ExpiringState<DuplicateDetector> state;

  private transient AlertOutput alerts;

  ConfirmOperator(Settings settings, boolean bounded) {
    super(ConfirmInput.class, settings, bounded);
  }

  @Override
  @Initializer
  public void open() throws Exception {
    super.open();
    alerts = new AlertOutput(output, counters);
    state =
        expiringState(Serializers.DUPLICATES, (detector, time) -> detector.expire(time, alerts));
    for (String key : keysWith(Serializers.DUPLICATES)) {
      setCurrentKey(key);
      DuplicateDetector detector = state.value().orElseThrow();
      Alert open = detector.open();
      if (open != null && !isMatched(open.stream(), open.group())) {
        detector.abandon("the stream's --window or --detect has changed", alerts);
        state.clear();
      }
    }
  }

  /** Whether windows still come under the current key. After a restore they may not. */
  private boolean isMatched(String stream, String group) {
    StreamRules own = rules.of(stream, group);
    return own.detects(Alert.Type.NEAR_DUPLICATE) && own.leadsTo(key(), stream);
  }

  @Override
  protected long processBatch(long time, MessageBatch<ConfirmInput> arrived) throws IOException {
    List<Round> rounds =
        arrived.only(KeyedRound.class).stream()
            .map(KeyedRound::round)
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
    Map<Long, List<Comparison>> comparisons = arrived.comparisons();

    DuplicateDetector detector = state.value().orElseGet(DuplicateDetector::new);
    for (Round round : rounds) {
      List<Comparison> own = comparisons.getOrDefault(round.step(), List.of());
      detector.observe(round, own, rules.match(series), forgetAfter, alerts);
    }
    state.update(detector, series, time);
    return 0;
  }
}
