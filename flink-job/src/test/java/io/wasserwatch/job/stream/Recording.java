package io.wasserwatch.job.stream;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.copy.CopyRule;
import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.detect.drift.KnownFaultIndex;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.joint.SensorReadings;
import io.wasserwatch.detect.silence.Heartbeat;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowStateSerializer;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.job.control.Command;
import io.wasserwatch.job.control.Controls;
import io.wasserwatch.job.control.StreamStatus;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Decision;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.WindowOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Streams under a {@link StreamMonitor}, with their state in a map, and what has come of them. */
final class Recording implements StreamOutput {
  final List<Alert> alerts = new ArrayList<>();
  final List<Decision> decisions = new ArrayList<>();
  final List<Heartbeat> heartbeats = new ArrayList<>();
  final List<Score> scores = new ArrayList<>();
  final List<DeadLetter> refused = new ArrayList<>();

  /** Whether the open windows are written and read again after each bundle. */
  boolean storesState;

  private final StreamMonitor monitor;
  private final Map<String, StreamState> streams = new TreeMap<>();

  Recording(Settings settings) {
    monitor =
        new StreamMonitor(
            new Rules(settings),
            Controls.NONE,
            WindowOptions.tolerance(settings),
            History.read(settings),
            new KnownFaultIndex(),
            List.of(),
            this);
  }

  void take(Bundle bundle, long watermark, long wallClock) {
    StreamState stream =
        streams.computeIfAbsent(bundle.series().key(), key -> new StreamState(null, () -> null));
    monitor.take(stream, bundle, wallClock, false);
    monitor.advance(stream, watermark, wallClock);
    if (storesState && stream.windows != null) {
      stream.windows =
          ByteArrays.read(
              ByteArrays.write(stream.windows, WindowStateSerializer::write),
              WindowStateSerializer::read);
    }
  }

  void carryOut(Command command, long watermark) {
    streams.values().forEach(stream -> monitor.carryOut(stream, command, watermark));
  }

  void advance(long watermark, long wallClock) {
    streams.values().forEach(stream -> monitor.advance(stream, watermark, wallClock));
  }

  @Override
  public void alert(Alert alert) {
    alerts.add(alert);
  }

  @Override
  public boolean wantsScores() {
    return true;
  }

  @Override
  public void score(Score score) {
    scores.add(score);
  }

  @Override
  public void toCopies(Window window, Shingle shingle, double windowMillis, CopyRule rule) {}

  @Override
  public void refuse(DeadLetter letter, long time) {
    refused.add(letter);
  }

  @Override
  public void status(StreamStatus status) {}

  @Override
  public void decided(Decision decision) {
    decisions.add(decision);
  }

  @Override
  public void report(Series series, long time) {}

  @Override
  public void toMatch(Window window, StreamRules own) {}

  @Override
  public void heartbeat(Heartbeat heartbeat) {
    heartbeats.add(heartbeat);
  }

  @Override
  public void toDevice(SensorReadings readings) {}

  @Override
  public void count(CounterName counter, long amount) {}
}
