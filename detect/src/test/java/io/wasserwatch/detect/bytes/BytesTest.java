package io.wasserwatch.detect.bytes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BytesTest {
  @Property(seed = "1", tries = 200)
  void anyCountComesBack(@ForAll long count) {
    assertThat(Reread.<Long>of(count, (n, out) -> Bytes.writeCount(out, n), Bytes::readCount))
        .isEqualTo(count);
  }

  @Property(seed = "2", tries = 200)
  void stepsComeBackEvenWhenTheyOverflow(@ForAll long[] numbers) {
    assertThat(Reread.<long[]>of(numbers, (n, out) -> Bytes.writeSteps(out, n), Bytes::readSteps))
        .isEqualTo(numbers);
  }

  @Property(seed = "3", tries = 300)
  void runsOfEqualStepsComeBack(@ForAll long seed) {
    Random random = new Random(seed);
    long[] numbers = random.longs(random.nextInt(40), -1, 2).toArray();
    Arrays.parallelPrefix(numbers, Long::sum);

    assertThat(Reread.<long[]>of(numbers, (n, out) -> Bytes.writeSteps(out, n), Bytes::readSteps))
        .isEqualTo(numbers);
  }

  @Test
  void evenStepsAreWrittenTwiceAndThenCounted() {
    long[] numbers = LongStream.range(0, 100).map(i -> 7 + 3 * i).toArray();

    assertThat(ByteArrays.write(numbers, (n, out) -> Bytes.writeSteps(out, n)))
        .containsExactly(100, 14, 6, 6, 97);
  }

  @Test
  void doublesComeBackBitForBit() {
    double[] values = {-0.0, Double.MIN_VALUE, 1e100, Double.NaN};
    assertThat(
            Reread.<double[]>of(values, (v, out) -> Bytes.writeDoubles(out, v), Bytes::readDoubles))
        .isEqualTo(values);
  }

  @Test
  void aCountTakesSevenBitsAByteLowestFirst() {
    assertThat(ByteArrays.write(300L, (n, out) -> Bytes.writeCount(out, n)))
        .containsExactly(0xAC, 0x02);
  }

  @Test
  void damagedCountsAreRefused() {
    byte[] endless = new byte[11];
    Arrays.fill(endless, (byte) 0x80);
    assertThatThrownBy(() -> Reread.from(endless, Bytes::readCount))
        .hasMessageContaining("too long");
    byte[] huge = ByteArrays.write(1L << 31, (n, out) -> Bytes.writeCount(out, n));
    assertThatThrownBy(() -> Reread.from(huge, Bytes::readSize))
        .hasMessageContaining("out of range");
  }
}
