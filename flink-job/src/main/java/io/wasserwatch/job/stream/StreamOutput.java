package io.wasserwatch.job.stream;

import io.wasserwatch.detect.copy.CopyRule;
import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.joint.SensorReadings;
import io.wasserwatch.detect.silence.Heartbeat;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.job.control.StreamStatus;
import io.wasserwatch.job.edge.Decision;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.option.StreamRules;

/** What comes of one stream's records. */
interface StreamOutput {
  void alert(Alert alert);

  /** Whether anything reads scores or statuses. Making them takes time. */
  boolean wantsScores();

  void score(Score score);

  void status(StreamStatus status);

  void decided(Decision decision);

  /** A stream reports that it exists, so that incidents know the size of its group. */
  void report(Series series, long time);

  /** A closed window, for the steps that compare streams. */
  void toMatch(Window window, StreamRules own);

  void toCopies(Window window, Shingle shingle, double windowMillis, CopyRule rule);

  void heartbeat(Heartbeat heartbeat);

  void toDevice(SensorReadings readings);

  void refuse(DeadLetter letter, long time);

  void count(CounterName counter, long amount);
}
