package io.wasserwatch.job.stream;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.replay.ReplayDetector;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.window.Window;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ValueState;

/** The part of {@link WindowOperator} that holds each stream's past, under {@code --replays}. */
final class Replays {
  private final ValueState<ReplayDetector> detectors;
  private final Consumer<Alert> alerts;

  Replays(ValueState<ReplayDetector> detectors, Consumer<Alert> alerts) {
    this.detectors = detectors;
    this.alerts = alerts;
  }

  void observe(Window window, StreamRules own) {
    try {
      if (own.detects(Alert.Type.REPLAY)) {
        ReplayDetector stored = detectors.value();
        ReplayDetector detector = stored == null ? new ReplayDetector() : stored;
        detector.observe(window, own.replay(window.series()), alerts);
        detectors.update(detector);
      } else {
        end(0, "replays are no longer looked for");
      }
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }

  /** Drops the stream's past, and ends its episode this long after its last window. */
  void forget(long after) throws IOException {
    end(after, "the stream's past is forgotten");
  }

  private void end(long after, String why) throws IOException {
    ReplayDetector stored = detectors.value();
    if (stored != null) {
      stored.expire(after, why, alerts);
      detectors.clear();
    }
  }
}
