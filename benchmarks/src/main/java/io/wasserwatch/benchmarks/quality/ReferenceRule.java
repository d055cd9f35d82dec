package io.wasserwatch.benchmarks.quality;

import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;

/** Two widely used tests of each window's W1 distance from the pooled warm-up. */
enum ReferenceRule implements Detector {
  /** At least a tenth of the reference's standard deviation. */
  EVIDENTLY("Evidently's rule") {
    @Override
    DoublePredicate drifted(QuantileFunction reference, List<double[]> chunks) {
      double limit = 0.1 * reference.spread(2);
      return distance -> distance > 0 && distance >= limit;
    }
  },

  /** Above the mean plus three standard deviations of the reference's own chunks. */
  NANNYML("NannyML's rule") {
    @Override
    DoublePredicate drifted(QuantileFunction reference, List<double[]> chunks) {
      QuantileFunction own =
          QuantileFunction.of(chunks.stream().mapToDouble(chunk -> w1(reference, chunk)).toArray());
      double limit = own.mean() + 3 * own.spread(2);
      return distance -> distance > limit;
    }
  };

  private final String title;

  ReferenceRule(String title) {
    this.title = title;
  }

  abstract DoublePredicate drifted(QuantileFunction reference, List<double[]> chunks);

  @Override
  public String title() {
    return title;
  }

  @Override
  public List<AlertRows> episodes(SampleStream stream) {
    List<double[]> chunks =
        stream.windows().stream()
            .limit(stream.warmUp())
            .map(SampleStream.RawWindow::samples)
            .toList();
    QuantileFunction reference =
        QuantileFunction.of(chunks.stream().flatMapToDouble(Arrays::stream).toArray());
    DoublePredicate drifted = drifted(reference, chunks);
    return AlertRows.runs(stream, window -> drifted.test(w1(reference, window)));
  }

  private static double w1(QuantileFunction reference, double[] window) {
    return Metric.wasserstein(1).distance(reference, QuantileFunction.of(window));
  }
}
