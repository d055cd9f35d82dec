package io.wasserwatch.benchmarks.quality;

import com.amazon.randomcutforest.parkservices.ThresholdedRandomCutForest;
import io.wasserwatch.function.QuantileFunction;
import java.util.List;
import java.util.stream.DoubleStream;

/** Amazon's thresholded Random Cut Forest with its defaults, fed in one of two ways. */
enum ForestDetector implements Detector {
  /** Each reading, in shingles of eight. A window is flagged if any of its readings is. */
  ON_READINGS("Random Cut Forest, readings") {
    @Override
    public List<AlertRows> episodes(SampleStream stream) {
      ThresholdedRandomCutForest forest = forest(1, 8).build();
      return AlertRows.runs(
          stream,
          window -> {
            boolean flagged = false;
            for (double reading : window) {
              flagged |= isAnomaly(forest, reading);
            }
            return flagged;
          });
    }
  },

  /** Five quantiles of each window, as one point. */
  ON_QUANTILES("Random Cut Forest, quantiles") {
    @Override
    public List<AlertRows> episodes(SampleStream stream) {
      ThresholdedRandomCutForest forest =
          forest(5, 1).outputAfter(Math.min(stream.warmUp(), 32)).build();
      return AlertRows.runs(
          stream,
          window ->
              isAnomaly(
                  forest,
                  DoubleStream.of(0.01, 0.25, 0.5, 0.75, 0.99)
                      .map(QuantileFunction.of(window))
                      .toArray()));
    }
  };

  private final String title;

  ForestDetector(String title) {
    this.title = title;
  }

  @Override
  public String title() {
    return title;
  }

  private static ThresholdedRandomCutForest.Builder<?> forest(int values, int shingle) {
    ThresholdedRandomCutForest.Builder<?> builder = ThresholdedRandomCutForest.builder();
    builder.dimensions(values * shingle);
    builder.shingleSize(shingle);
    builder.internalShinglingEnabled(true);
    builder.randomSeed(1);
    return builder;
  }

  private static boolean isAnomaly(ThresholdedRandomCutForest forest, double... point) {
    return forest.process(point, 0).getAnomalyGrade() > 0;
  }
}
