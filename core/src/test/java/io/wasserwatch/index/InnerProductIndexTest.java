package io.wasserwatch.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.hash.InnerProductHash;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class InnerProductIndexTest {
  private static double[] vector(Random random) {
    double[] direction = DoubleStream.generate(random::nextGaussian).limit(8).toArray();
    double scale = (0.7 + 0.3 * random.nextDouble()) / Math.sqrt(dot(direction, direction));
    return Arrays.stream(direction).map(x -> 5 + scale * x).toArray();
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }

  private static List<Integer> bruteForce(
      Map<Integer, double[]> stored, double[] query, int count) {
    Map<Integer, Double> products = new HashMap<>();
    stored.forEach((key, vector) -> products.put(key, -dot(vector, query)));
    return products.keySet().stream()
        .sorted(Comparator.comparing(products::get))
        .limit(count)
        .toList();
  }

  @ParameterizedTest
  @EnumSource(InnerProductHash.class)
  void findsTheLargestProductsWithTheRecallAndWithoutAScan(InnerProductHash hash) {
    Random random = new Random(1);
    InnerProductIndex<Integer> index = InnerProductIndex.create(hash, 0.9);
    Map<Integer, double[]> stored = new HashMap<>();
    for (int key = 0; key < 4000; key++) {
      stored.put(key, vector(random));
      index.add(key, stored.get(key));
    }
    int found = 0;
    for (int i = 0; i < 100; i++) {
      double[] query = random.doubles(8, -9, 9).toArray();
      List<Integer> expected = bruteForce(stored, query, 3);
      for (InnerProductIndex.Product<Integer> product : index.largest(query, 3)) {
        assertThat(product.value()).isCloseTo(dot(stored.get(product.key()), query), within(1e-9));
        found += expected.contains(product.key()) ? 1 : 0;
      }
    }
    assertThat(found / 300.0).isGreaterThan(0.87);
    assertThat(index.measured()).isLessThan(100 * 4000 / 2);
  }

  @Test
  void followsBruteForceThroughRemovalsAndReplacements() {
    Random random = new Random(2);
    InnerProductIndex<Integer> index = InnerProductIndex.create(InnerProductHash.SIGN, 0.999999);
    Map<Integer, double[]> stored = new HashMap<>();
    for (int step = 0; step < 2000; step++) {
      int key = random.nextInt(300);
      if (random.nextInt(3) == 0) {
        assertThat(index.remove(key)).isEqualTo(stored.remove(key) != null);
      } else {
        stored.put(key, random.doubles(8, -step - 1, step + 1).toArray());
        index.add(key, stored.get(key));
      }
      if (step % 20 == 0) {
        double[] query = random.doubles(8, -1, 1).toArray();
        assertThat(index.largest(query, 4).stream().map(InnerProductIndex.Product::key).toList())
            .isEqualTo(bruteForce(stored, query, 4));
      }
    }
  }

  @Test
  void equalVectorsAndAQueryOfZerosStillGetAnswers() {
    InnerProductIndex<Integer> index = InnerProductIndex.create();
    IntStream.range(0, 128).forEach(key -> index.add(key, new double[] {1, 2}));
    assertThat(index.largest(new double[] {3, 1, 7}, 200))
        .hasSize(128)
        .allMatch(p -> p.value() == 5);
    assertThat(index.largest(new double[2], 2)).hasSize(2).allMatch(p -> p.value() == 0);
  }
}
