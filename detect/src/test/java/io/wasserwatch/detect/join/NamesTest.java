package io.wasserwatch.detect.join;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class NamesTest {
  @Test
  void namesSortByCodePointAndBrokenOnesStillHaveAnOrder() {
    String high = String.valueOf(Character.MIN_HIGH_SURROGATE);
    List<String> rising =
        List.of("", "B", "a", "ab", "\uE000", high, high + "\uE000", "\uD800\uDC00");
    for (int i = 0; i < rising.size(); i++) {
      for (int j = 0; j < rising.size(); j++) {
        assertThat(Integer.signum(Names.ORDER.compare(rising.get(i), rising.get(j))))
            .isEqualTo(Integer.compare(i, j));
      }
    }
  }
}
