package io.wasserwatch.detect.replay;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.AlertSerializer;
import io.wasserwatch.detect.Detail;
import io.wasserwatch.detect.Episodes;
import io.wasserwatch.detect.Figures;
import io.wasserwatch.detect.RecentValues;
import io.wasserwatch.detect.TimePhrases;
import io.wasserwatch.function.Metric;
import io.wasserwatch.window.Span;
import io.wasserwatch.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Turns one stream's windows into episodes of replay.
 *
 * <p>Among hundreds of past windows of a steady stream some are always alike. So a repeat must be
 * far closer than the stream's nearest past window usually is, and closer than its own noise
 * allows; and the windows that confirm it must repeat the past in order.
 */
public final class ReplayDetector {
  private static final double SHARE_OF_USUAL = 0.2;
  private static final double SHARE_OF_NOISE = 1 / 3.0;
  private static final int LEAST_LEARNED = 6;
  private static final int MOST_LEARNED = 32;
  private static final int MISSES_TO_END = 2;

  private Episodes episodes = new Episodes();

  /** Oldest first. */
  private List<Imprint> past = new ArrayList<>();

  /** For the last windows that were no repeat, the distance to the nearest past one. */
  private RecentValues usual = new RecentValues();

  /** Of the current run of repeats: its lag in steps, its length and its {@link Surprise}. */
  private long lag;

  private int run;
  private double surprise;
  private int misses;

  private record Nearest(Imprint imprint, double norm) {}

  /**
   * Takes the stream's next window. Of overlapping ones, those that tile the stream are judged
   * against all, so a repeat is found at any lag that the slide divides.
   */
  public void observe(Window window, ReplayRule rule, Consumer<Alert> alerts) {
    Imprint own = Imprint.of(window, rule.metric());
    int overlap = window.series().spec().overlap();
    past.removeIf(old -> own.span().end() - old.span().end() > rule.millis());
    past.removeIf(old -> old.span().end() > own.span().end()); // The clock was set back.
    int apart = past.size();
    while (apart > 0 && own.step() - past.get(apart - 1).step() < overlap) {
      apart--;
    }
    if (window.isWhole() && apart > 0) {
      judge(window, own, past.subList(0, apart), rule, alerts);
    }
    past.add(own);
    int kept = (int) Math.min(ReplayRule.MOST_WINDOWS, (long) rule.windows() * overlap);
    past.subList(0, Math.max(0, past.size() - kept)).clear();
  }

  /** Ends an open episode, this long after the last window. */
  public void expire(long after, String why, Consumer<Alert> alerts) {
    if (!past.isEmpty()) {
      episodes.expire(past.get(past.size() - 1).span().end() + after, why, alerts);
    }
  }

  private void judge(
      Window window, Imprint own, List<Imprint> earlier, ReplayRule rule, Consumer<Alert> alerts) {
    double worth = Surprise.of(window.function());
    double threshold = threshold(own);
    Nearest nearest = nearest(own, earlier, threshold, rule.metric().p());
    boolean repeats = worth > 0 && threshold > 0 && nearest.norm() <= threshold;
    long nextLag = own.step() - nearest.imprint().step();
    boolean goesOn = repeats && nextLag == lag;
    run = repeats ? Math.min(rule.confirm(), goesOn ? run + 1 : 1) : 0;
    surprise = repeats ? Math.min(Surprise.ENOUGH, goesOn ? surprise + worth : worth) : 0;
    lag = repeats ? nextLag : 0;
    misses = repeats ? 0 : Math.min(MISSES_TO_END, misses + 1);
    if (worth > 0 && !repeats) {
      usual.add(nearest.norm(), MOST_LEARNED);
    }
    Metric metric = rule.metric();
    Alert.Evidence evidence =
        Alert.Evidence.detailed(
            window.span(),
            metric.toString(),
            metric.fromNorm(nearest.norm()),
            metric.fromNorm(threshold),
            new Detail.Repeat(nearest.imprint().span()));
    if (episodes.open() == null && run == rule.confirm() && surprise >= Surprise.ENOUGH) {
      String summary = describe(evidence, nearest.imprint().span());
      alerts.accept(episodes.fire(Alert.Type.REPLAY, window.series(), null, evidence, summary));
    } else if (episodes.open() != null && misses == MISSES_TO_END) {
      alerts.accept(
          episodes.resolve(Alert.Status.DIVERGED, evidence, "no longer repeats its own past"));
    }
  }

  /** Zero while too little is known, and for a stream that repeats itself by nature. */
  private double threshold(Imprint own) {
    if (usual.values().length < LEAST_LEARNED) {
      return 0;
    }
    double[] sorted = usual.values().clone();
    Arrays.sort(sorted);
    double byHabit = SHARE_OF_USUAL * sorted[sorted.length / 4];
    return byHabit <= own.rounding()
        ? 0
        : Math.min(byHabit, Math.max(own.rounding(), SHARE_OF_NOISE * own.roughness()));
  }

  /**
   * The window that carries the run on, if one does; else the nearest, and of equals the latest.
   */
  private Nearest nearest(Imprint own, List<Imprint> earlier, double threshold, double p) {
    Imprint last = earlier.get(earlier.size() - 1);
    Nearest best = new Nearest(last, own.distance(last, p, Double.POSITIVE_INFINITY));
    for (int i = earlier.size() - 1; i >= 0; i--) {
      Imprint old = earlier.get(i);
      double norm = own.distance(old, p, Math.max(threshold, best.norm()));
      if (own.step() - old.step() == lag && norm <= threshold) {
        return new Nearest(old, norm);
      }
      best = norm < best.norm() ? new Nearest(old, norm) : best;
    }
    return best;
  }

  private static String describe(Alert.Evidence evidence, Span original) {
    return "repeats its own data "
        + TimePhrases.during(original)
        + ", "
        + TimePhrases.duration(evidence.window().end() - original.end())
        + " earlier: "
        + (evidence.distance() == 0 ? "identical" : "distance " + Figures.of(evidence.distance()));
  }

  public void writeTo(DataOutput out) throws IOException {
    AlertSerializer.writeEpisodes(episodes, out);
    Bytes.writeAll(out, past, Imprint::writeTo);
    usual.writeTo(out);
    Bytes.writeCount(out, lag);
    Bytes.writeCount(out, run);
    out.writeDouble(surprise);
    Bytes.writeCount(out, misses);
  }

  public static ReplayDetector readFrom(DataInput in, int version) throws IOException {
    ReplayDetector detector = new ReplayDetector();
    detector.episodes = AlertSerializer.readEpisodes(in, version);
    detector.past = Bytes.readAll(in, Imprint::readFrom);
    detector.usual = RecentValues.readFrom(in);
    detector.lag = Bytes.readCount(in);
    detector.run = Bytes.readSize(in);
    detector.surprise = in.readDouble();
    detector.misses = Bytes.readSize(in);
    return detector;
  }
}
