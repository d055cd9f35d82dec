package io.wasserwatch.job.edge;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.function.Curve;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.sketch.QuantileSketch;
import io.wasserwatch.window.Series;
import io.wasserwatch.window.Span;
import io.wasserwatch.window.Window;
import io.wasserwatch.window.WindowSpec;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SerializedWindowTest {
  @Test
  void aWindowWeighsByItsStepsOrPointsAndNotByItsSamples() {
    QuantileFunction twoSteps =
        QuantileSketch.of(IntStream.range(0, 10_000).mapToDouble(i -> i % 2).toArray()).quantiles();
    Window samples =
        new Window(new Series("a", "", WindowSpec.RECORD), 0, new Span(0, 0, 10_000), twoSteps);
    Window curve =
        new Window(new Series("a", "", WindowSpec.CURVE), 0, new Span(0, 0, 3), Curve.of(1, 5, 2));
    assertThat(SerializedWindow.bytesUnpacked(samples)).isEqualTo(2 * 16);
    assertThat(SerializedWindow.bytesUnpacked(curve)).isEqualTo(3 * 16);
  }
}
