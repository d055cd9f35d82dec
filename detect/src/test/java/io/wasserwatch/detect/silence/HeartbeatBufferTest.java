package io.wasserwatch.detect.silence;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.silence.HeartbeatBuffer.Burst;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class HeartbeatBufferTest {
  @Test
  void itBehavesAsASortedMapOfSeconds() {
    SplittableRandom random = new SplittableRandom(1);
    HeartbeatBuffer buffer = new HeartbeatBuffer();
    NavigableMap<Long, Burst> bySecond = new TreeMap<>();
    for (long now = -500_000; now < 2_000_000; now += random.nextInt(700)) {
      long time = now + random.nextInt(-20_000, 200_000);
      buffer.add(time);
      bySecond.merge(
          Math.floorDiv(time, 1_000) * 1_000 + 1_000,
          new Burst(time, time, 1),
          (old, fresh) ->
              new Burst(
                  Math.min(old.first(), time), Math.max(old.last(), time), old.records() + 1));
      switch (random.nextInt(100)) {
        case 0 -> {
          buffer.dropUntil(now);
          bySecond.headMap(now, true).clear();
        }
        case 1 -> {
          buffer.trimBeyond(now);
          while (bySecond.tailMap(now, false).size() > 64) {
            bySecond.pollLastEntry();
          }
        }
        case 2 ->
            buffer =
                ByteArrays.read(
                    ByteArrays.write(buffer, HeartbeatBuffer::writeTo), HeartbeatBuffer::readFrom);
        default -> {}
      }
      assertThat(buffer.size()).isEqualTo(bySecond.size());
      if (random.nextInt(3) == 0 && !bySecond.isEmpty()) {
        assertThat(buffer.next()).isEqualTo(bySecond.pollFirstEntry().getValue());
        buffer.dropNext();
      }
    }
  }
}
