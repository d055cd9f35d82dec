package io.wasserwatch.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.format.text.Glob;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamPatternsTest {
  @Test
  void aWholeDeviceIsOnePatternAndAPartOfOneIsNamed() {
    List<String> fleet =
        List.of("fan/amps", "fan/heat", "pump/flow", "pump/heat", "pump-2/flow", "tank/level");

    assertThat(
            StreamPatterns.fitting(
                Set.of("pump/flow", "pump/heat", "fan/amps", "tank/level"), fleet))
        .containsExactly("fan/amps", "pump/*", "tank/level");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.28, 0.9, 1})
  void thePatternsFitTheWantedStreamsAndNoOther(double share) {
    Random random = new Random(7);
    List<String> fleet =
        IntStream.range(0, 900).mapToObj(i -> "meter-" + i / 3 + "/" + i % 3).toList();
    Set<String> wanted =
        fleet.stream().filter(any -> random.nextDouble() < share).collect(Collectors.toSet());

    List<Glob> patterns = StreamPatterns.fitting(wanted, fleet).stream().map(Glob::new).toList();

    assertThat(
            fleet.stream().filter(name -> patterns.stream().anyMatch(glob -> glob.matches(name))))
        .containsExactlyInAnyOrderElementsOf(wanted);
    assertThat(patterns).hasSizeLessThanOrEqualTo(share == 1 ? 1 : wanted.size());
  }
}
