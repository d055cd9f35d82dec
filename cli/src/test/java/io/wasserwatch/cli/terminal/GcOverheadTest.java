package io.wasserwatch.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class GcOverheadTest {
  private final GcOverhead overhead = new GcOverhead();

  @Test
  void tenSecondsOfNothingButCollectionsAreExcessiveHoweverLongTheCalmBefore() {
    overhead.isExcessive(0, 0, 0);
    assertThat(overhead.isExcessive(86_400_000, 100, 1_000)).isFalse();

    for (int second = 1; second <= 10; second++) {
      assertThat(
              overhead.isExcessive(
                  86_400_000 + 1_000L * second, 100 + second, 1_000 + 950L * second))
          .isEqualTo(second == 10);
    }
  }

  @Test
  void aJobThatStillGetsAFifthOfTheTimeGoesOn() {
    for (int second = 0; second < 100; second++) {
      assertThat(overhead.isExcessive(1_000L * second, 3L * second, 800L * second)).isFalse();
    }
  }

  @Test
  void oneLongCollectionOfALargeHeapIsNotExcessive() {
    overhead.isExcessive(0, 0, 0);

    assertThat(overhead.isExcessive(40_200, 2, 40_000)).isFalse();
  }
}
