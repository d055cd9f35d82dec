package io.wasserwatch.format.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZoneOffset;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonCursorTest {
  private static JsonCursor at(String text) {
    // Digits lie on both sides of the range, and must not be read.
    byte[] bytes = ("99999999" + text + "99").getBytes(UTF_8);
    JsonCursor cursor = new JsonCursor();
    cursor.start(bytes, 8, bytes.length - 2);
    return cursor;
  }

  private static String digits(Random random, int most) {
    return random
        .ints(1 + random.nextInt(most), 0, 10)
        .mapToObj(String::valueOf)
        .collect(Collectors.joining());
  }

  @Test
  void numbersAreRoundedAsTheJdkRoundsThem() {
    Random random = new Random(1);
    for (int i = 0; i < 100_000; i++) {
      String text =
          (random.nextBoolean() ? "-" : "")
              + Long.parseLong(digits(random, 11))
              + (random.nextInt(4) == 0 ? "" : "." + digits(random, 11))
              + (random.nextInt(8) == 0 ? "e-" + digits(random, 2) : "");
      JsonCursor cursor = at(text);

      assertThat(Double.valueOf(cursor.number())).isEqualTo(Double.valueOf(text));
      assertThat(cursor.isAtEnd()).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-", ".5", "5.", "05", "+1", "1e", "1.e3", "--1", "NaN"})
  void whatJsonForbidsIsNoWholeNumber(String text) {
    JsonCursor cursor = at(text);

    assertThat(Double.isNaN(cursor.number()) || !cursor.isAtEnd()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1767225600",
        "1767225600000",
        "1767225600000000",
        "1767225600000000000",
        "1767225600.0",
        "1.7672256e9",
        "\"2026-01-01T00:00:00Z\""
      })
  void aTimeIsReadInEveryUnit(String text) {
    assertThat(at(text).time(ZoneOffset.UTC)).isEqualTo(1_767_225_600_000L);
  }
}
