package io.wasserwatch.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LowerBoundFilterTest {
  @ParameterizedTest
  @CsvSource({"1, 0, 1", "1.5, 1e9, 5", "2, 0, 2", "2, 1e9, 200"})
  void itMissesNoVectorAtTheRadiusAndOffersFewOthers(double p, double level, double width) {
    Random random = new Random(1);
    List<double[]> vectors = new ArrayList<>();
    double shift = Math.pow(16, -1 / p);
    for (int pair = 0; pair < 600; pair++) {
      double[] vector = random.doubles(16, level, level + width).toArray();
      vectors.addAll(List.of(vector, Arrays.stream(vector).map(x -> x + shift).toArray()));
    }
    LowerBoundFilter filter = new LowerBoundFilter(vectors, p, 1);
    for (int id = 1; id < vectors.size(); id += 2) {
      List<Integer> offered = new ArrayList<>();
      filter.visit(id, 1, 0, id, (own, other) -> offered.add(other));
      assertThat(offered).endsWith(id - 1).hasSizeLessThan(10);
    }
  }
}
