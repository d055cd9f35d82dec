package io.wasserwatch.detect.incident;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EvaluationTest {
  private static Evaluation.Firing alert(String stream, long time) {
    return new Evaluation.Firing(stream + time, List.of(stream), time, 10);
  }

  @Test
  void anAlertCountsFromTheStartToOneGraceAfterTheEndAndOnItsOwnStream() {
    Evaluation counts =
        Evaluation.of(
            Stream.of("a", "b", "c")
                .map(name -> new Evaluation.Label(name::equals, 100, 200))
                .toList(),
            List.of(
                alert("a", 150),
                alert("a", 100),
                alert("b", 210),
                alert("c", 99),
                alert("c", 211),
                alert("d", 150)));

    assertThat(counts.delays())
        .containsExactly(OptionalLong.of(0), OptionalLong.of(110), OptionalLong.empty());
    assertThat(counts.falseAlerts())
        .extracting(Evaluation.Firing::id)
        .containsExactly("c99", "c211", "d150");
    assertThat(counts.medianDelay()).hasValue(55);
    assertThat(counts.f1()).isEqualTo(0.5);
  }
}
