package io.wasserwatch.detect.limit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LimitDetectorTest {
  private static final long HOUR = 3_600_000;
  private static final long DAY = 24 * HOUR;
  private static final Series SERIES = new Series("cell", "", WindowSpec.ofMillis(HOUR));
  private static final Limit FLOOR = new Limit(1.4, false);

  private final Random random = new Random(5);
  private final List<Alert> alerts = new ArrayList<>();
  private LimitState state = new LimitState();

  /** Hours of a dozen noisy readings. The state goes through its bytes after each. */
  private void feed(int days, DoubleUnaryOperator levelOnDay, double noise, Limit... limits) {
    for (int hour = 0; hour < 24 * days; hour++) {
      double[] values = new double[12];
      for (int i = 0; i < 12; i++) {
        values[i] =
            levelOnDay.applyAsDouble((hour + (i + 0.5) / 12) / 24) + noise * random.nextGaussian();
      }
      observe(hour, QuantileFunction.of(values), limits);
    }
  }

  private void observe(int hour, UnitFunction function, Limit... limits) {
    new LimitDetector(List.of(limits), alerts::add)
        .observe(
            state,
            new Window(SERIES, hour, new Span(hour * HOUR, (hour + 1) * HOUR, 12), function),
            HOUR);
    state =
        ByteArrays.read(ByteArrays.write(state, Layout::write), Layout.readerOf(LimitState.class));
  }

  private List<String> events() {
    return alerts.stream()
        .map(alert -> alert.rating().severity().label() + " " + alert.status().label())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void aFadeIsForetoldThenPassesAndRecoversOnlyWhenItIsBack(int sign) {
    feed(20, day -> sign * (day < 18 ? 2 - 0.1 * day : 2), 0.02, new Limit(sign * 1.4, sign < 0));

    assertThat(events())
        .containsExactly(
            "warning firing", "warning expired", "critical firing", "critical recovered");
    Detail.Trend trend = ((Detail.Crossing) alerts.get(0).evidence().detail()).trend();
    assertThat(alerts.get(0).time()).isBetween(3 * DAY, 5 * DAY);
    assertThat(trend.reachesAt()).isCloseTo(6 * DAY, within(6 * HOUR));
    assertThat(trend.perSecond() * 86_400).isCloseTo(-0.1 * sign, within(0.01));
    assertThat(alerts.get(1).supersededBy()).isEqualTo(alerts.get(2).id());
    assertThat(alerts.get(2).time()).isCloseTo(6 * DAY, within(4 * HOUR));
    assertThat(alerts.get(3).time()).isEqualTo(18 * DAY + 2 * HOUR);
  }

  @Test
  void theSentenceGivesTheRateTheLimitAndTheTimeLeft() {
    feed(5, day -> 2 - 0.1 * day, 0, FLOOR);

    assertThat(alerts.get(0).summary())
        .matches(
            "falls by 0.1 per day, and will reach the lower limit of 1.4 in about 1d \\d+h; the median is 1.5\\d");
  }

  @Test
  void aFewSpikesDoNotHideATrend() {
    feed(6, day -> 2 - 0.1 * day + ((int) (24 * day) % 11 == 0 ? 5 : 0), 0.02, FLOOR);

    assertThat(events()).startsWith("warning firing");
    assertThat(alerts.get(0).time()).isLessThan(5 * DAY + 12 * HOUR);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875})
  void aDailyCycleThatNearsTheLimitsForetellsNothing(double phase) {
    feed(
        20,
        day -> Math.sin(2 * Math.PI * (day + phase)),
        0.02,
        new Limit(-1.05, false),
        new Limit(1.05, true));

    assertThat(alerts).isEmpty();
  }

  @Test
  void neitherNoiseNorAStepTowardsTheLimitForetellsAnything() {
    feed(40, day -> day < 20 ? 2 : 1.45, 0.02, FLOOR);

    assertThat(alerts).isEmpty();
  }

  @Test
  void aWarningEndsWhenItsTrendStopsShort() {
    feed(12, day -> Math.max(1.45, 2 - 0.1 * day), 0.005, FLOOR);

    assertThat(events()).containsExactly("warning firing", "warning expired");
    assertThat(alerts.get(1).summary())
        .startsWith("the trend has stopped short of the lower limit");
  }

  @Test
  void aStreamThatHoversAtTheLimitAlertsOnce() {
    feed(10, day -> 1.4, 0.02, FLOOR);

    assertThat(events()).containsExactly("critical firing");
  }

  @Test
  void onePointOfTheFirstCurveIsEnough() {
    observe(0, Curve.of(2, 2, 1.3, 2, 2), FLOOR);

    assertThat(alerts)
        .extracting(Alert::summary)
        .containsExactly("the minimum is 1.3, under the lower limit of 1.4");
  }

  @Test
  void anAlertEndsWithItsLimitAndMovesToTheOtherOne() {
    Limit ceiling = new Limit(3, true);
    observe(0, QuantileFunction.of(1), FLOOR, ceiling);
    observe(1, QuantileFunction.of(4), FLOOR, ceiling);
    observe(2, QuantileFunction.of(4), FLOOR);

    assertThat(events())
        .containsExactly(
            "critical firing", "critical expired", "critical firing", "critical expired");
    assertThat(alerts.get(3).summary()).isEqualTo("the limit has been changed");
  }
}
