package io.wasserwatch.detect.drift;

import static io.wasserwatch.detect.episode.Explanation.Aspect.LEVEL;
import static io.wasserwatch.detect.episode.Explanation.Aspect.LOWER_TAIL;
import static io.wasserwatch.detect.episode.Explanation.Aspect.SHAPE;
import static io.wasserwatch.detect.episode.Explanation.Aspect.SPREAD;
import static io.wasserwatch.detect.episode.Explanation.Aspect.STUCK;
import static io.wasserwatch.detect.episode.Explanation.Aspect.UPPER_TAIL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.Metric;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class ChangeTest {
  /** A normal distribution without sampling noise, so that every figure is known. */
  private static final double[] NORMAL =
      IntStream.range(0, 200)
          .mapToDouble(i -> (i + 0.5) / 200)
          .map(new NormalDistribution()::inverseCumulativeProbability)
          .toArray();

  @Test
  void aShiftIsAChangeOfLevel() {
    Alert alert = change(x -> 4.2 + x, x -> 6.1 + x);
    assertThat(alert.summary())
        .isEqualTo(
            "level rose by 1.9 (4.2 → 6.1); spread unchanged; compared with the most similar windows of the last 8m");
    Explanation explanation = alert.evidence().explanation();
    assertThat(explanation.changed()).containsExactly(LEVEL);
    int quartile = explanation.baseline().places().indexOf(0.75);
    assertThat(explanation.baseline().values().get(quartile)).isCloseTo(4.2 + 0.674, within(0.01));
    assertThat(explanation.current().values().get(quartile)).isCloseTo(6.1 + 0.674, within(0.01));
  }

  @Test
  void aLargeOffsetKeepsTheDigitsThatMoved() {
    assertThat(change(x -> 101_325 + 10 * x, x -> 101_318 + 10 * x).summary())
        .startsWith("level fell by 7 (101325 → 101318); spread unchanged");
  }

  @Test
  void aScaleIsAChangeOfSpread() {
    Alert alert = change(x -> x, x -> 3 * x);
    assertThat(alert.summary()).startsWith("spread rose by 2 (0.99 → 3); level unchanged");
    assertThat(changed(alert)).containsExactly(SPREAD);
    assertThat(changed(change(x -> x, x -> 2 * x + 2))).containsExactly(LEVEL, SPREAD);
  }

  @Test
  void spikesAreAChangeOfTail() {
    Alert alert = change(x -> x, x -> x > 2 ? x + 10 : x);
    assertThat(alert.summary())
        .startsWith("upper tail: the highest values rose by 10 (2.6 → 13); median unchanged");
    assertThat(changed(alert)).containsExactly(UPPER_TAIL);
    assertThat(changed(change(x -> x, x -> x < -2 ? -50 : x))).containsExactly(LOWER_TAIL);
    assertThat(changed(change(x -> x, x -> Math.abs(x) > 2 ? 9 * x : x)))
        .containsExactly(UPPER_TAIL, LOWER_TAIL);
  }

  @Test
  void twoPeaksWithTheSameMeanAndSpreadAreAChangeOfShape() {
    Alert alert = change(x -> x, Math::signum);
    assertThat(changed(alert)).containsExactly(SHAPE);
    assertThat(alert.summary())
        .startsWith("shape changed: the highest values fell by 1.6 (2.6 → 1); level unchanged");
  }

  @Test
  void aStuckSensorIsDescribedAgainstItsUsualLevelAndNotItsLastFailure() {
    Rig rig =
        new Rig().send(30, x -> 20 + x).send(3, x -> x < 1.3 ? -200 : 20 + x).send(20, x -> 20 + x);
    List<Alert> alerts = rig.send(3, x -> -200).alerts;
    assertThat(alerts.get(alerts.size() - 1).summary())
        .startsWith("stuck at -200; normally the level is 20");
  }

  @Test
  void aConstantIsStuck() {
    Alert alert = change(x -> 20 + x, x -> 20.25);
    assertThat(changed(alert)).containsExactly(STUCK);
    assertThat(alert.summary())
        .startsWith("stuck at 20.25; normally the level is 20 and the spread 0.993");
  }

  @Test
  void aSpikeInASmallWindowIsNamedByItsValue() {
    Rig rig = new Rig(Rig.DEFAULTS, WindowSpec.ofMillis(15 * Rig.MINUTE), 1);
    rig.readings(1, 1.009, (day, noise) -> 12 + 0.3 * noise)
        .record(85)
        .readings(1, 1.1, (day, noise) -> 12 + 0.3 * noise);
    assertThat(rig.alerts.get(0).summary())
        .matches("upper tail: the highest values rose by 7. .* → 85\\); median unchanged.*");
  }

  /** Whatever the change, the first clause names a move of at least a third of the distance. */
  @Test
  void aSentenceLeadsWithWhatMakesUpTheDistance() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      double shift = random.nextBoolean() ? 0 : 3 * random.nextGaussian();
      double scale = Math.exp(random.nextGaussian());
      double cut = 2.5 * random.nextGaussian();
      double jump = Math.exp(3 * random.nextGaussian());
      Alert alert =
          change(
              x -> x,
              x ->
                  shift
                      + scale * x
                      + (Math.abs(x) > Math.abs(cut) && x * cut > 0
                          ? Math.copySign(jump, cut)
                          : 0));
      Matcher move = Pattern.compile("(?:rose|fell) by (\\S+)").matcher(alert.summary());
      assertThat(move.find()).as(alert.summary()).isTrue();
      assertThat(Double.parseDouble(move.group(1)))
          .as(alert.summary())
          .isGreaterThan(alert.evidence().distance() / 3);
      assertThat(alert.summary()).doesNotContain(" by 0 ");
    }
  }

  @Test
  void aRecoveryCarriesBothProfilesAndNoChange() {
    Explanation explanation =
        new Rig().steady(20).send(2, x -> x + 5).steady(2).alerts.get(1).evidence().explanation();
    assertThat(explanation.changed()).isEmpty();
    assertThat(explanation.current().level())
        .isCloseTo(explanation.baseline().level(), within(0.25));
  }

  @Test
  void aCurveSaysWhereItChangedInTheDatasUnits() {
    for (Metric metric : List.of(Metric.lp(2), Metric.cosine())) {
      Rig rig = new Rig(Rig.rule(metric, 8, 0, 24)).curves(20, x -> 50);
      Alert alert = rig.curves(1, x -> 50 + 5 * Rig.pulse(0.75).applyAsDouble(x)).alerts.get(0);
      Explanation explanation = alert.evidence().explanation();
      assertThat(explanation.changed()).containsExactly(SHAPE);
      assertThat(explanation.where().peak()).isCloseTo(0.75, within(0.02));
      assertThat(explanation.where().from()).isCloseTo(0.68, within(0.04));
      assertThat(explanation.where().to()).isCloseTo(0.82, within(0.04));
      assertThat(explanation.current().values().get(24)).isCloseTo(55, within(0.1));
      assertThat(alert.summary()).matches("curve changed between .* at 7.% it rose by .*");
    }
  }

  @Test
  void aSentenceHasTheSameDigitsInEveryLocale() {
    Locale before = Locale.getDefault(Locale.Category.FORMAT);
    Locale.setDefault(Locale.Category.FORMAT, Locale.forLanguageTag("ar-EG-u-nu-arab"));
    try {
      Rig rig = new Rig(Rig.rule(Metric.lp(2), 8, 0, 24)).curves(20, x -> 0);
      assertThat(rig.curves(1, Rig.pulse(0.75)).alerts.get(0).summary())
          .matches("curve changed between [0-9]+% and [0-9]+% of its length; at 7[0-9]% .*");
    } finally {
      Locale.setDefault(Locale.Category.FORMAT, before);
    }
  }

  @Test
  void aLiftedCurveIsAChangeOfLevel() {
    Rig rig = new Rig(Rig.rule(Metric.lp(2), 8, 0, 24));
    assertThat(rig.curves(20, x -> 8 * x).curves(1, x -> 8 * x + 2).alerts.get(0).summary())
        .startsWith("the whole curve rose by 2 (mean 4 → 6)");
  }

  private static List<Explanation.Aspect> changed(Alert alert) {
    return alert.evidence().explanation().changed();
  }

  private static Alert change(DoubleUnaryOperator before, DoubleUnaryOperator after) {
    Rig rig = new Rig(Rig.rule(Sensitivity.MEDIUM, 0, 1e-9));
    IntStream.range(0, 9)
        .forEach(i -> rig.record(Arrays.stream(NORMAL).map(i < 8 ? before : after).toArray()));
    return rig.alerts.get(0);
  }
}
