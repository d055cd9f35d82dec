package io.wasserwatch.detect.drift;

import io.wasserwatch.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** A stream's recent scores, and the threshold that follows from them. */
final class Scores {
  private static final int KEPT = 256;
  private static final int ENOUGH = 24;
  private static final double MARGIN = 1.25;

  /** Interpolates linearly. The default estimate is the maximum until there are twenty scores. */
  private static final Percentile.EstimationType ESTIMATE = Percentile.EstimationType.R_7;

  private double[] recent;

  Scores() {
    this(new double[0]);
  }

  private Scores(double[] recent) {
    this.recent = recent;
  }

  void add(double score) {
    int from = recent.length == KEPT ? 1 : 0;
    recent = Arrays.copyOfRange(recent, from, recent.length + 1);
    recent[recent.length - 1] = score;
  }

  /** A margin above the 95th percentile, and more while that rests on few scores. */
  double threshold() {
    double caution = Math.sqrt(Math.max(1, (double) ENOUGH / recent.length));
    return MARGIN * caution * percentile(recent, 95);
  }

  static double percentile(double[] scores, double percent) {
    return new Percentile().withEstimationType(ESTIMATE).evaluate(scores, percent);
  }

  void writeTo(DataOutput out) throws IOException {
    Bytes.writeDoubles(out, recent);
  }

  static Scores readFrom(DataInput in) throws IOException {
    return new Scores(Bytes.readDoubles(in));
  }
}
