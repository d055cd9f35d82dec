package io.wasserwatch.index;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.embedding.Cells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;

class FixedIndexTest {
  private static final class Recorder implements FixedIndex.Search {
    final List<Integer> offered = new ArrayList<>();
    private final double[] vector;
    private final int limit;

    Recorder(double[] vector, int limit) {
      this.vector = vector;
      this.limit = limit;
    }

    @Override
    public double[] vector() {
      return vector;
    }

    @Override
    public double reach() {
      return 1;
    }

    @Override
    public int limit() {
      return limit;
    }

    @Override
    public void offer(int id) {
      offered.add(id);
    }
  }

  @ParameterizedTest
  @org.junit.jupiter.params.provider.CsvSource({"1, 0, 1", "1.5, 1e9, 5", "2, 0, 2", "2, 1e9, 200"})
  void theSieveMissesNoVectorAtTheRadiusAndOffersFewOthers(double p, double level, double width) {
    Random random = new Random(1);
    List<double[]> stored =
        Stream.generate(() -> random.doubles(64, level, level + width).toArray())
            .limit(1100)
            .toList();
    // An even shift is the one change that the sums keep in full.
    double shift = Math.pow(64, -1 / p);
    List<Recorder> searches = new ArrayList<>();
    for (int id = 0; id < stored.size(); id++) {
      searches.add(
          new Recorder(Arrays.stream(stored.get(id)).map(x -> x + shift).toArray(), id + 1));
    }
    new FixedIndex(stored, Cells.even(64, p), 1, 0.99).run(searches);
    for (int id = 0; id < stored.size(); id++) {
      assertThat(searches.get(id).offered).endsWith(id).isSorted().hasSizeLessThan(10);
    }
  }

  @Test
  void manyVectorsThatTheSumsCannotTellApartAreHashed() {
    Random random = new Random(2);
    List<double[]> stored = new ArrayList<>();
    for (int id = 0; id < 3000; id++) {
      double[] halves = random.doubles(32, 0, 5).toArray();
      stored.add(
          IntStream.range(0, 64).mapToDouble(i -> (i % 2 * 2 - 1) * halves[i / 2]).toArray());
    }
    FixedIndex index = new FixedIndex(stored, Cells.even(64, 2), 1, 0.99);
    Recorder search = new Recorder(stored.get(7), stored.size());
    index.run(List.of(search));
    assertThat(search.offered).contains(7).hasSizeLessThan(300);
    assertThat(index.sieved()).isZero();
  }
}
