package io.wasserwatch.format.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GlobCapturesTest {
  @Test
  void capturesAreThoseOfALazyRegularExpression() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      String pattern = word(random, "ab*?");
      String name = word(random, "ab");
      java.util.regex.Matcher regex =
          Pattern.compile(pattern.replace("?", ".").replace("*", "(.*?)")).matcher(name);
      Optional<List<String>> expected =
          regex.matches()
              ? Optional.of(
                  IntStream.rangeClosed(1, regex.groupCount()).mapToObj(regex::group).toList())
              : Optional.empty();
      assertThat(new Glob(pattern).captures(name))
          .as("%s on %s", pattern, name)
          .isEqualTo(expected);
    }
  }

  private static String word(Random random, String letters) {
    return random
        .ints(random.nextInt(7), 0, letters.length())
        .mapToObj(i -> letters.substring(i, i + 1))
        .collect(Collectors.joining());
  }
}
