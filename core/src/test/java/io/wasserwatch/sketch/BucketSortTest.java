package io.wasserwatch.sketch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class BucketSortTest {
  @Property(seed = "1", tries = 500)
  void itSortsAsTheJdkDoes(
      @ForAll long seed,
      @ForAll Shape shape,
      @ForAll @IntRange(max = 512) int size,
      @ForAll @IntRange(min = -320, max = 94) int exponent) {
    double scale = Math.pow(10, exponent);
    double[] buffer =
        Arrays.stream(shape.draw(new Random(seed), 512)).map(v -> v * scale + 0.0).toArray();
    assertThat(BucketSort.sorted(buffer, size))
        .isEqualTo(Arrays.stream(buffer, 0, size).sorted().toArray());
  }
}
