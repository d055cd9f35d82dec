package io.wasserwatch.job.stream;

import io.wasserwatch.detect.drift.SampledPast;
import io.wasserwatch.job.state.Baseline;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.apache.flink.api.common.state.ValueState;

/**
 * Stores the current key's baseline in two parts, and its large part only when that has changed.
 */
record BaselineStore(ValueState<Baseline> baselines, ValueState<SampledPast> pasts) {
  Baseline load() {
    try {
      Baseline baseline = baselines.value();
      if (baseline.drift().lacksPast()) {
        baseline.drift().load(pasts.value());
      }
      return baseline;
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }

  void store(Baseline baseline) throws IOException {
    Optional<SampledPast> past = baseline.drift().takeChangedPast();
    if (past.isPresent()) {
      pasts.update(past.get());
    }
    baselines.update(baseline);
  }

  void clear() {
    baselines.clear();
    pasts.clear();
  }
}
