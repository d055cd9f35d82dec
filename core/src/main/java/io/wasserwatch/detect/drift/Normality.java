package io.wasserwatch.detect.drift;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/** What is normal for one stream: its baseline, and how far from it a window may be. */
final class Normality {
  /** Normal windows join the baseline until it has this many. Then it is pinned against creep. */
  private static final int PINNED_AT = 24;

  /** A score this many times what is usual is gross, and must not set the threshold. */
  private static final double GROSS = 20;

  private final Baseline baseline;
  private final Scores scores;

  Normality() {
    this(new Baseline(), new Scores());
  }

  private Normality(Baseline baseline, Scores scores) {
    this.baseline = baseline;
    this.scores = scores;
  }

  boolean isLearned() {
    return baseline.size() > 0;
  }

  /**
   * Takes a warm-up or an accepted episode as normal, each window scored against all the others.
   * Gross outliers among them are left out.
   */
  void learn(List<Outline> outlines, Grid grid) {
    outlines.forEach(outline -> baseline.add(outline, grid));
    double[] own =
        outlines.stream()
            .mapToDouble(o -> baseline.nearestOther(o, grid).distance() / noise(o))
            .toArray();
    // A low percentile, because among a few windows one outlier is a large share of the scores.
    double gross = GROSS * Scores.percentile(own, own.length < 5 ? 50 : 75);
    for (int i = 0; i < own.length; i++) {
      if (own[i] > gross && own[i] > outlines.get(i).roundingNoise()) {
        baseline.remove(outlines.get(i));
      } else {
        scores.add(own[i]);
      }
    }
  }

  /**
   * Measures a window against the baseline.
   *
   * @param error the window's own sketch error, below which the threshold never goes
   */
  Deviation measure(Outline outline, double error, int overlap, DriftRule rule, Grid grid) {
    double noise = noise(outline);
    double learned = rule.thresholdFor(scores.threshold() * noise);
    Baseline.Nearest nearest = baseline.nearest(outline, overlap, learned, grid);
    double floor = Math.max(error, nearest.closest().roundingNoise());
    boolean stuck = outline.isConstant() && outline.samples() > 1 && !baseline.hasConstantWindow();
    return new Deviation(
        outline, nearest.closest(), nearest.distance(), Math.max(learned, floor), noise, stuck);
  }

  /** The baseline windows that a deviation is best described against. */
  List<Outline> usual(Deviation deviation, Grid grid) {
    return baseline.around(deviation.closest(), scores.threshold(), grid);
  }

  /** Lets a window's score shape the threshold. */
  void count(Deviation deviation) {
    scores.add(Math.min(deviation.distance(), GROSS * deviation.threshold()) / deviation.noise());
  }

  /** Takes note of a window that was within the threshold. */
  void confirm(Deviation deviation, Grid grid) {
    count(deviation);
    baseline.refresh(deviation.closest());
    if (baseline.size() < PINNED_AT) {
      baseline.add(deviation.outline(), grid);
    }
  }

  /** Takes one odd window as normal. */
  void adopt(Outline outline, Grid grid) {
    baseline.add(outline, grid);
  }

  /** How much noisier than usual a window is, for having fewer samples. */
  private double noise(Outline outline) {
    return Math.sqrt(Math.max(1, (double) baseline.usualSamples() / outline.samples()));
  }

  void writeTo(DataOutput out) throws IOException {
    baseline.writeTo(out);
    scores.writeTo(out);
  }

  static Normality readFrom(DataInput in) throws IOException {
    return new Normality(Baseline.readFrom(in), Scores.readFrom(in));
  }
}
