package io.wasserwatch.job.state;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.drift.DriftDetector;
import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.drift.References;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.migration.DriftVersion1;
import io.wasserwatch.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What has been learned of a stream. It is read once a window, and so kept apart. */
public final class Learned {
  private final String basis;
  private DriftDetector drift;
  private long since = Long.MAX_VALUE;
  private boolean warmingUp = true;
  private long lastWindowEnd;

  /** Starts with nothing, under the given {@link StreamRules#basis}. */
  public Learned(String basis) {
    this(basis, new DriftDetector());
  }

  private Learned(String basis, DriftDetector drift) {
    this.basis = basis;
    this.drift = drift;
  }

  public String basis() {
    return basis;
  }

  /** The start of the baseline's first window. */
  public long since() {
    return since;
  }

  public boolean isWarmingUp() {
    return warmingUp;
  }

  /** Judges the stream's next window for drift. */
  public DriftDetector.Outcome observe(
      Window window,
      DriftRule rule,
      References references,
      Consumer<Alert> alerts,
      @Nullable Consumer<Score> scores) {
    since = Math.min(since, window.span().start());
    lastWindowEnd = window.span().end();
    DriftDetector.Outcome outcome = drift.observe(window, rule, references, alerts, scores);
    warmingUp &= outcome != DriftDetector.Outcome.WARMED_UP;
    return outcome;
  }

  /** Ends the open episodes, this long after the last window. */
  public void expire(long after, Consumer<Alert> alerts) {
    drift.expire(lastWindowEnd + after, alerts);
  }

  /** Drops the baseline, and ends an open drift episode. */
  public void relearn(Consumer<Alert> alerts) {
    String why = "a new baseline is learned, as --relearn asks";
    drift.expire(
        lastWindowEnd,
        end ->
            alerts.accept(end.resolved(Alert.Status.REBASELINED, end.time(), end.evidence(), why)));
    drift = new DriftDetector();
    since = Long.MAX_VALUE;
    warmingUp = true;
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeUTF(basis);
    drift.writeTo(out);
    out.writeBoolean(warmingUp);
    out.writeLong(since);
    out.writeLong(lastWindowEnd);
  }

  static Learned readFrom(DataInput in, int version) throws IOException {
    Learned learned =
        new Learned(
            in.readUTF(),
            version == 1 ? DriftVersion1.read(in) : DriftDetector.readFrom(in, version));
    learned.warmingUp = in.readBoolean();
    learned.since = in.readLong();
    learned.lastWindowEnd = in.readLong();
    return learned;
  }
}
