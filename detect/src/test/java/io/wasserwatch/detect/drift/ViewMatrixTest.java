package io.wasserwatch.detect.drift;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ViewMatrixTest {
  private static final Grid GRID = Grid.of(Metric.wasserstein(2));

  private static QuantileVector draw(
      SplittableRandom random, double level, double spread, long step) {
    double[] samples = new double[12];
    Arrays.setAll(samples, i -> level + spread * random.nextGaussian());
    return GRID.vector(QuantileFunction.of(samples), samples.length, step);
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "101325, 0.01", "0, 1e-200", "1e90, 1e89", "5, 0", "0, 0"})
  void flatDistancesAreTheExactOnesAtAnyScaleAndBesideAnAbsurdView(double level, double spread) {
    SplittableRandom random = new SplittableRandom(1);
    ViewMatrix views = new ViewMatrix();
    for (int step = 0; step < 96; step++) {
      views.add(step == 50 ? draw(random, -1e99, 1e95, step) : draw(random, level, spread, step));
    }
    QuantileVector view = draw(random, level, spread, 96);
    double[] flat = Past.distances(view, new Past(views), GRID);
    for (int i = 0; i < flat.length; i++) {
      double exact = GRID.distance(view, views.get(i));
      assertThat(flat[i]).isBetween(exact * (1 - 1e-5), exact * (1 + 1e-5));
    }
  }

  @Test
  void aPrefixKeepsItsViewsWhateverBecomesOfTheMatrix() {
    SplittableRandom random = new SplittableRandom(1);
    ViewMatrix views = new ViewMatrix();
    for (int step = 0; step < 10; step++) {
      views.add(draw(random, step, 0, step));
    }
    ViewMatrix prefix = views.prefix(4);
    views.add(draw(random, 10, 0, 10));
    views.remove(1);
    views.subList(0, 7).clear();
    views.add(draw(random, 11, 0, 11));
    assertThat(prefix).extracting(QuantileVector::level).containsExactly(0.0, 1.0, 2.0, 3.0);
    assertThat(views).extracting(QuantileVector::level).containsExactly(8.0, 9.0, 10.0, 11.0);
  }
}
