package io.wasserwatch.job.operator;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.streaming.api.operators.KeyContext;

class WriteBackStateTest {
  /** A keyed value state that counts its writes. */
  private static final class Backend implements ValueState<Long>, KeyContext {
    final Map<Object, Long> values = new HashMap<>();
    Object key;
    int writes;

    WriteBackState<Long> cached(long bytes) {
      return new WriteBackState<>(this, this, (value, out) -> out.writeLong(value), bytes);
    }

    @Override
    public Long value() {
      return values.get(key);
    }

    @Override
    public void update(Long value) {
      writes++;
      values.put(key, value);
    }

    @Override
    public void clear() {
      writes++;
      values.remove(key);
    }

    @Override
    public void setCurrentKey(Object next) {
      key = next;
    }

    @Override
    public Object getCurrentKey() {
      return key;
    }
  }

  @Property(tries = 50, seed = "1")
  void ofAnySizeItReadsAsAMapAndLeavesTheSameAtEachFlush(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Backend backend = new Backend();
    WriteBackState<Long> cache = backend.cached(random.nextInt(6_000));
    Map<Object, Long> expected = new HashMap<>();
    for (long step = 0; step < 2_000; step++) {
      Object key = random.nextInt(20);
      backend.setCurrentKey(key);
      int action = random.nextInt(20);
      if (action == 0) {
        cache.flush();
        assertThat(backend.values).isEqualTo(expected);
        assertThat(backend.key).isEqualTo(key);
      } else if (action < 4) {
        cache.clear();
        expected.remove(key);
      } else if (action < 12) {
        cache.update(step);
        expected.put(key, step);
      } else {
        assertThat(cache.value()).isEqualTo(expected.get(key));
      }
    }
  }

  @Example
  void aValueIsWrittenOnceACheckpointAndOneThatCameAndWentNever() throws IOException {
    Backend backend = new Backend();
    WriteBackState<Long> cache = backend.cached(1 << 20);
    for (String key : List.of("stays", "goes")) {
      backend.setCurrentKey(key);
      for (int i = 0; i < 10; i++) {
        cache.update(requireNonNullElse(cache.value(), 0L) + 1);
      }
    }
    cache.clear();
    cache.flush();
    cache.flush();
    assertThat(backend.values).isEqualTo(Map.of("stays", 10L));
    assertThat(backend.writes).isEqualTo(1);
  }
}
