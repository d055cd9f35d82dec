package io.wasserwatch.detect.drift;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.episode.Explanation;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** Streams that switch, cycle or hold their value, at a pace of their own. */
class MachinesTest {
  /** It runs for half of every 9.1 hours. */
  private static double pump(double day, double noise) {
    return (24 * day % 9.1 < 4.55 ? 2 : 6) + 0.05 * noise;
  }

  @Test
  void aSwitchThatHasComeTwiceIsUsualWhereverItFallsInItsWindow() {
    Rig rig = Rig.forReadings(1, 1).readings(1, 2, MachinesTest::pump);
    rig.restore();
    assertThat(rig.readings(1, 14, MachinesTest::pump).firedFrom(2)).isEmpty();
  }

  @Test
  void aSwitchToANewLevelIsStillAnAlert() {
    Rig rig = Rig.forReadings(1, 1).readings(1, 10.004, MachinesTest::pump);
    rig.readings(1, 10.1, (day, noise) -> 4 + 0.05 * noise);
    assertThat(rig.firedFrom(2)).first().matches(alert -> alert.time() <= 10.021 * Rig.DAY);
  }

  @Test
  void aSlowSlideBetweenTheTwoLevelsIsNoPartOfASwitch() {
    Rig rig = Rig.forReadings(1, 1).readings(1, 1.5, MachinesTest::pump);
    rig.readings(1, 1.511, (day, noise) -> 3.5 + 5 * (day - 1.5));
    assertThat(rig.firedFrom(1.5)).isNotEmpty();
  }

  @Test
  void theMemoryOfACollectedHeapIsLearnedWithinThreeCollections() {
    Rig rig = Rig.forReadings(1, 1);
    rig.readings(1, 14, (day, noise) -> 200 + 300 * (24 * day / 16.9 % 1) + noise);
    assertThat(rig.firedFrom(3)).isEmpty();
  }

  @Test
  void theStartOfAWindowIsNoAlertIfTheRestMayMakeItUsual() {
    Rig rig = Rig.forReadings(5, 1);
    rig.readings(5, 3, (day, noise) -> 200 + 10 * ((Math.round(288 * day) + 5) % 24) + 0.1 * noise);
    assertThat(rig.alerts).isEmpty();
  }

  @Test
  void aJobOfTheNightIsLearnedBesideOneOfEachHour() {
    Rig rig = Rig.forReadings(1, 1);
    rig.readings(
        1,
        14,
        (day, noise) -> {
          long minute = Math.round(1440 * day) % 1440;
          return 2
              + (minute % 60 < 5 ? 40 : 0)
              + (minute / 30 == 4 ? 60 : 0)
              + 0.3 * Math.abs(noise);
        });
    assertThat(rig.firedFrom(6)).isEmpty();
  }

  @Test
  void aValueThatIsRenewedEachHourIsLearnedInADayAndCanStick() {
    double[] hourly =
        DoubleStream.generate(new Random(1)::nextGaussian)
            .limit(24 * 12)
            .map(x -> Math.rint(150 + 30 * x) / 10)
            .toArray();
    Rig rig = Rig.forReadings(1, 1);
    rig.readings(1, 10, (day, noise) -> hourly[(int) (Math.round(1440 * day) / 60)]);
    assertThat(rig.firedFrom(1)).isEmpty();

    rig.readings(1, 11.1, (day, noise) -> 15);
    assertThat(rig.firedFrom(10))
        .anyMatch(
            alert -> alert.evidence().explanation().changed().contains(Explanation.Aspect.STUCK));
  }
}
