package io.wasserwatch.detect.drift;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.QuantileFunction;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class KnownFaultIndexTest {
  @Test
  void anAlertNamesTheExampleThatItResembles() {
    Rig rig = withFaults(new Rig()).steady(30).send(1, x -> 4 * x);
    assertThat(resembles(rig).name()).isEqualTo("loose mount");
    assertThat(resembles(rig).distance()).isLessThan(1);
    assertThat(rig.alerts.get(0).summary()).endsWith("; resembles loose mount");
  }

  @Test
  void anUnknownFaultResemblesNothing() {
    assertThat(resembles(withFaults(new Rig()).steady(30).send(1, x -> x - 5))).isNull();
  }

  @Test
  void curvesAndDistributionsAreNeverCompared() {
    Rig rig = new Rig();
    rig.references.add("flat", Curve.of(9, 9));
    assertThat(resembles(rig.steady(30).send(1, x -> 9))).isNull();
  }

  @Test
  void theClosestOfThousandsIsFound() {
    Rig rig = new Rig().steady(30);
    double[] shape = rig.noise(100, x -> x);
    for (int level = 10; level < 3010; level++) {
      double shift = level;
      rig.references.add(
          "at " + level, QuantileFunction.of(Arrays.stream(shape).map(x -> x + shift).toArray()));
    }
    for (int level : new int[] {12, 77, 900, 3000}) {
      rig.alerts.clear();
      rig.send(2, x -> x + level).steady(10);
      assertThat(resembles(rig).name()).isEqualTo("at " + level);
    }
  }

  private static Rig withFaults(Rig rig) {
    rig.references.add("blocked filter", QuantileFunction.of(rig.noise(500, x -> x + 5)));
    rig.references.add("loose mount", QuantileFunction.of(rig.noise(500, x -> 4 * x)));
    return rig;
  }

  private static Explanation.Resemblance resembles(Rig rig) {
    return rig.alerts.get(0).evidence().explanation().resembles();
  }
}
