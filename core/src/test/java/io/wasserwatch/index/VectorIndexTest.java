package io.wasserwatch.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VectorIndexTest {
  private static VectorIndex filled(double p, int size, double offset, double[] first) {
    Random random = new Random(1);
    VectorIndex index = new VectorIndex(p, 1, 0.99);
    index.add(first);
    for (int i = 1; i < size; i++) {
      index.add(random.doubles(8, offset, offset + 20).toArray());
    }
    return index;
  }

  private static List<Integer> candidates(VectorIndex index, double[] vector, int limit) {
    List<Integer> ids = new ArrayList<>();
    index.search(
        vector,
        limit,
        id -> {
          ids.add(id);
          return limit;
        });
    return ids;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1, 1.5, 2})
  void aSearchOffersFewOfTheVectorsAndEachOnce(double p) {
    double[] first = new Random(2).doubles(8, 0, 20).toArray();
    assertThat(candidates(filled(p, 10_000, 0, first), first, 10_000))
        .contains(0)
        .doesNotHaveDuplicates()
        .hasSizeLessThan(300);
  }

  @Test
  void aGrossOutlierDoesNotPutAllOthersInOneBucket() {
    double[] outlier = new double[8];
    Arrays.fill(outlier, 1e30);
    VectorIndex index = filled(2, 10_000, 1e9, outlier);
    assertThat(candidates(index, new Random(2).doubles(8, 1e9, 1e9 + 20).toArray(), 10_000))
        .hasSizeLessThan(300);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 2})
  void noDirectionIsUnluckyInEveryIndex(double p) {
    Random random = new Random(3);
    int[] missed = new int[16];
    for (int round = 0; round < 50; round++) {
      VectorIndex index = new VectorIndex(p, 1, 0.99);
      List<double[]> stored =
          Stream.generate(() -> random.doubles(16, 0, 30).toArray()).limit(320).toList();
      stored.forEach(index::add);
      for (int id = 0; id < stored.size(); id++) {
        double[] moved = stored.get(id).clone();
        moved[id % 16] += 1;
        missed[id % 16] += candidates(index, moved, 320).contains(id) ? 0 : 1;
      }
    }
    assertThat(Arrays.stream(missed).max().orElseThrow()).as("of 1,000").isLessThan(25);
  }

  @Test
  void keysLengthenAsBucketsFill() {
    assertThat(filled(2, 20, 0, new double[8]).plan()).isEqualTo(TablePlan.SCAN);
    assertThat(filled(2, 20_000, 0, new double[8]).plan().hashes())
        .isGreaterThan(filled(2, 500, 0, new double[8]).plan().hashes());
  }

  @Test
  void aSearchStaysBelowItsLimit() {
    VectorIndex index = filled(2, 1000, 0, new double[8]);
    int copy = index.add(new double[8]);
    assertThat(candidates(index, new double[8], copy + 1)).contains(0, copy);
    assertThat(candidates(index, new double[8], copy)).contains(0).doesNotContain(copy);
  }
}
