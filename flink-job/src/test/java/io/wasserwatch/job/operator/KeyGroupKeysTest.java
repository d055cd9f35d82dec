package io.wasserwatch.job.operator;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyGroupKeysTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 128, 720, 32768})
  void aKeysBinIsInItsKeyGroup(int groups) {
    KeyGroupKeys bins = new KeyGroupKeys(groups);

    for (int i = 0; i < 5000; i++) {
      assertThat(KeyGroupRangeAssignment.assignToKeyGroup(bins.of("s" + i), groups))
          .isEqualTo(KeyGroupRangeAssignment.assignToKeyGroup("s" + i, groups));
    }
  }
}
