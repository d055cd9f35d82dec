package io.wasserwatch.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.hash.HashFamily;
import io.wasserwatch.hash.Hashes;
import io.wasserwatch.hash.SimHash;
import io.wasserwatch.hash.StableHash;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class HashIndexTest {
  private static final int SIZE = 1000;
  private static final double ALL = Double.POSITIVE_INFINITY;

  static Stream<HashFamily> families() {
    return Stream.of(
        StableHash.of(2, 2), StableHash.of(1, 8), StableHash.of(0.5, 2000), SimHash.of());
  }

  private static double[] around(double[] centre, double spread, Random random) {
    return Arrays.stream(centre).map(x -> x + spread * random.nextGaussian()).toArray();
  }

  private static List<double[]> fill(HashIndex<Integer> index, Random random) {
    List<double[]> stored =
        Stream.generate(() -> around(new double[16], 1, random)).limit(SIZE).toList();
    stored.forEach(vector -> index.add(index.size(), vector));
    return stored;
  }

  private static boolean finds(HashIndex<Integer> index, double[] query, int key) {
    return index.near(query, ALL).stream().anyMatch(match -> match.key() == key);
  }

  @ParameterizedTest
  @MethodSource("families")
  void tuplesAndTablesGiveThePredictedRecallAndProbesRaiseIt(HashFamily family) {
    Random random = new Random(1);
    double predicted = 0;
    int plain = 0;
    int probed = 0;
    for (int seed = 0; seed < 500; seed++) {
      double[] vector = around(new double[16], 1, random);
      double[] query = around(vector, family instanceof SimHash ? 0.8 : 0.15, random);
      HashIndex.Builder builder = HashIndex.builder(family).keyLength(6).tables(3).seed(seed);
      HashIndex<Integer> without = builder.build();
      HashIndex<Integer> with = builder.probes(30).build();
      without.add(0, vector);
      with.add(0, vector);
      predicted += without.recallAt(family.distance(vector, query));
      plain += finds(without, query, 0) ? 1 : 0;
      probed += finds(with, query, 0) ? 1 : 0;
    }
    assertThat(plain / 500.0).isCloseTo(predicted / 500, within(0.07));
    assertThat(500 - probed).as("misses").isLessThan((500 - plain) * 3 / 4);
  }

  @ParameterizedTest
  @MethodSource("families")
  void searchesAgreeWithBruteForceAndSkipMostVectors(HashFamily family) {
    Random random = new Random(2);
    HashIndex<Integer> index = HashIndex.builder(family).keyLength(10).build();
    List<double[]> stored = fill(index, random);
    for (int i = 0; i < 3 * 20; i++) {
      index.add(SIZE + i, around(stored.get(i / 3), 0.01, random));
    }
    for (int i = 0; i < 20; i++) {
      double[] query = around(stored.get(i), 0.01, random);
      index.remove(SIZE + 3 * i);
      List<Match<Integer>> found = index.nearest(query, 3);
      double third = found.get(2).distance();
      assertThat(found)
          .extracting(Match::key)
          .containsExactlyInAnyOrder(i, SIZE + 3 * i + 1, SIZE + 3 * i + 2);
      assertThat(stored.stream().filter(other -> family.distance(query, other) <= third))
          .containsExactly(stored.get(i));
      assertThat(index.near(query, third)).isEqualTo(found);
      assertThat(index.near(query, ALL)).hasSizeLessThan(SIZE / 5);
    }
  }

  @Test
  void probingEveryBucketFindsEveryVector() {
    HashIndex<Integer> index =
        HashIndex.builder(SimHash.of()).keyLength(5).tables(1).probes(1000).build();
    List<double[]> stored = fill(index, new Random(3));
    assertThat(index.near(stored.get(0), ALL)).hasSize(SIZE);
  }

  @Test
  void probesComeNearestFirstAndNeverStepBothWays() {
    List<Hashes.Neighbour> steps = StableHash.of(2, 1).draw(6, 4).neighbours(new double[] {1, 2});
    List<Probes.Probe> probes = Probes.nearest(steps, 3, 1000);
    assertThat(probes).doesNotHaveDuplicates().hasSize(2 * (3 * 3 * 3 - 1));
    assertThat(
            probes.stream().map(p -> p.steps().stream().mapToDouble(s -> s.gap() * s.gap()).sum()))
        .isSorted();
  }

  @Test
  void whatIsLeftAfterMostAreRemovedIsStillFound() {
    HashIndex<Integer> index = HashIndex.builder(StableHash.of(2, 1)).build();
    List<double[]> stored = fill(index, new Random(4));
    IntStream.range(0, SIZE).filter(key -> key % 10 > 0).forEach(index::remove);
    for (int key = 0; key < SIZE; key++) {
      assertThat(finds(index, stored.get(key), key)).isEqualTo(key % 10 == 0);
    }
  }

  @Test
  void aVectorThatCannotBeMeasuredIsNotStored() {
    HashIndex<String> index = HashIndex.builder(SimHash.of()).build();
    assertThatThrownBy(() -> index.add("a", new double[3])).hasMessageContaining("zeros");
    assertThatThrownBy(() -> index.add("a", new double[] {Double.NaN})).hasMessageContaining("NaN");
    assertThat(index.size()).isZero();
  }
}
