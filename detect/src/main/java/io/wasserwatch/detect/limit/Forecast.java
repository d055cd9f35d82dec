package io.wasserwatch.detect.limit;

import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.limit.LimitState.Block;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.jspecify.annotations.Nullable;

/**
 * A Theil–Sen line through a stream's margins to a limit: its slope is the median of the slopes of
 * all pairs of points, so a quarter of them may be anything.
 *
 * <p>Lines are fitted to the last 8 and 16 blocks of each scale, so each spans twice the time of
 * the one before. A line foretells a crossing if it is clear, near, and not part of a cycle.
 */
final class Forecast {
  private static final int FEWEST_BLOCKS = LimitState.BLOCKS / 2;

  /** A clear line moves by this many scatters. One through a single step moves by at most five. */
  private static final double CLEAR = 8;

  /** A point within this many scatters of a line fits it: 3.5 deviations of normal noise. */
  private static final double FITS = 3;

  /** A line is followed beyond its points for this share of their span. */
  private static final double HORIZON = 0.5;

  static final long DAY = Duration.ofDays(1).toMillis();

  /** An earlier approach is taken for a cycle's if it is at most a week and a day old. */
  private static final long LONGEST_CYCLE = 8 * DAY;

  private final long start;

  /** In milliseconds from the start. */
  private final double[] times;

  private final double[] margins;
  private final double span;
  private final double slope;
  private final double intercept;

  /** Three quarters of the points lie this near the line. */
  private final double scatter;

  private Forecast(List<Block> blocks, Limit limit) {
    start = blocks.get(0).time();
    times = blocks.stream().mapToDouble(block -> (double) (block.time() - start)).toArray();
    margins = blocks.stream().mapToDouble(limit::margin).toArray();
    span = times[times.length - 1];
    DoubleStream.Builder slopes = DoubleStream.builder();
    for (int i = 0; i < times.length; i++) {
      for (int j = 0; j < i; j++) {
        slopes.add((margins[i] - margins[j]) / (times[i] - times[j]));
      }
    }
    slope = StatUtils.percentile(slopes.build().toArray(), 50);
    intercept = StatUtils.percentile(each(i -> margins[i] - slope * times[i]), 50);
    scatter =
        Arrays.stream(each(i -> Math.abs(residual(i))))
            .sorted()
            .toArray()[3 * (times.length - 1) / 4];
  }

  /** The trend over the longest time that foretells a crossing, if any does. */
  static Detail.@Nullable Trend of(LimitState state, Limit limit, Block now, long end) {
    for (int scale = state.scales.size() - 1; scale >= 0; scale--) {
      for (int most = LimitState.BLOCKS; most >= FEWEST_BLOCKS; most /= 2) {
        List<Block> blocks = LimitState.latest(state.scales.get(scale), most);
        if (blocks.size() >= FEWEST_BLOCKS && approaches(blocks, limit, now)) {
          Forecast line = new Forecast(blocks, limit);
          if (line.isClear()
              && line.crossing() - (end - line.start) <= HORIZON * line.span
              && !line.mayLevelOff()
              && state.scales.stream()
                  .skip(scale)
                  .noneMatch(past -> line.turnedBack(past, limit))) {
            return new Detail.Trend(
                line.start,
                Math.max(end, line.start + Math.round(line.crossing())),
                1e3 * (limit.isUpper() ? -line.slope : line.slope));
          }
        }
      }
    }
    return null;
  }

  /** Whether the stream has come over half the way without passing. This spares most fits. */
  private static boolean approaches(List<Block> blocks, Limit limit, Block now) {
    double widest = 0;
    for (Block block : blocks) {
      if (limit.margin(block) < 0) {
        return false;
      }
      widest = Math.max(widest, limit.margin(block));
    }
    return limit.margin(now) < widest / 2;
  }

  /** The last point must not trail the line, as it does once a move has stopped. */
  private boolean isClear() {
    double move = -slope * span;
    return move > CLEAR * scatter && residual(times.length - 1) <= FITS * scatter + move / 100;
  }

  private double crossing() {
    return -intercept / slope;
  }

  /**
   * Whether a sine fits about as well as the line, and turns before the limit. Its period is a day,
   * which tells a first morning from a trend. Beyond a day it is so long as to be a parabola.
   */
  private boolean mayLevelOff() {
    double period = span < DAY ? DAY : 100 * span;
    double[][] terms = new double[times.length][];
    for (int i = 0; i < times.length; i++) {
      double angle = 2 * Math.PI * (times[i] - span / 2) / period;
      // The second is 1 − cos, in a form that keeps its digits at small angles.
      terms[i] = new double[] {Math.sin(angle), 2 * Math.pow(Math.sin(angle / 2), 2)};
    }
    OLSMultipleLinearRegression sine = new OLSMultipleLinearRegression();
    sine.newSampleData(margins, terms);
    double[] weights = sine.estimateRegressionParameters();
    double least = weights[0] + weights[2] - Math.hypot(weights[1], weights[2]);
    return least > -FITS * scatter
        && sine.calculateResidualSumOfSquares() < 2 * StatUtils.sumSq(each(this::residual));
  }

  /** Whether the stream has lately come as near as the middle of the line, and turned back. */
  private boolean turnedBack(List<Block> past, Limit limit) {
    double asNear = intercept + slope * span / 2;
    for (int i = 0; i + 1 < past.size() && past.get(i).time() - start < span / 3; i++) {
      double margin = limit.margin(past.get(i));
      if (past.get(i).time() - start > span - LONGEST_CYCLE
          && margin >= 0
          && margin <= Math.min(asNear, limit.margin(past.get(i + 1)))
          && margin <= limit.margin(past.get(Math.max(0, i - 1)))) {
        return true;
      }
    }
    return false;
  }

  private double residual(int point) {
    return margins[point] - intercept - slope * times[point];
  }

  private double[] each(IntToDoubleFunction ofPoint) {
    return IntStream.range(0, times.length).mapToDouble(ofPoint).toArray();
  }
}
