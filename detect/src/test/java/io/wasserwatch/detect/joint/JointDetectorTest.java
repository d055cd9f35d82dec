package io.wasserwatch.detect.joint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.bytes.Reread;
import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.drift.Sensitivity;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.limit.Direction;
import io.wasserwatch.detect.time.TimeTolerance;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.Metric;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JointDetectorTest {
  private static final long MINUTE = 60_000;
  private static final int FAULT = 60;
  private static final TimeTolerance IN_ORDER = new TimeTolerance(0, 0);
  private static final DriftRule RULE =
      new DriftRule(
              Metric.wasserstein(2),
              8,
              0,
              24,
              86_400_000,
              Sensitivity.MEDIUM,
              0,
              DriftRule.LEARNED,
              Direction.BOTH)
          .forDevice();

  private final List<Alert> alerts = new ArrayList<>();
  private DeviceWindows windows;
  private JointState state = new JointState();
  private long leftOut;

  /** The values of one second, by sensor. */
  private interface Machine {
    Map<String, Double> at(int second, Random random);
  }

  private static Map<String, Double> pair(Random random, boolean reversed) {
    double load = random.nextGaussian();
    return new HashMap<>(
        Map.of(
            "amps",
            50 + load,
            "flow",
            1000 + 20 * ((reversed ? -0.9 : 0.9) * load + 0.436 * random.nextGaussian())));
  }

  private void run(int minutes, boolean viaBytes, Machine machine) {
    Random random = new Random(5);
    for (int minute = 0; minute < minutes; minute++) {
      List<SensorReadings> readings = new ArrayList<>();
      for (int second = 60 * minute; second < 60 * minute + 60; second++) {
        long time = 1000L * second;
        // Each sensor reports at its own moment of the second.
        machine
            .at(second, random)
            .forEach(
                (name, value) ->
                    readings.add(
                        new SensorReadings(
                            "pump",
                            new Series("pump/" + name, "", WindowSpec.ofMillis(MINUTE)),
                            new long[] {time + Math.floorMod(name.hashCode(), 200)},
                            new double[] {value},
                            0)));
      }
      Collections.shuffle(readings, new Random(viaBytes ? minute : 0));
      windows = windows == null ? DeviceWindows.of(readings) : windows;
      assertThat(windows.add(readings, minute * MINUTE)).isZero();
      leftOut +=
          windows.close(
              (minute + 1) * MINUTE,
              IN_ORDER,
              1000 * MINUTE,
              window ->
                  new JointDetector(state, RULE, alerts::add).observe(windows.series(), window));
      if (viaBytes) {
        windows = Reread.of(windows);
        state = Reread.of(state);
      }
    }
  }

  private List<Detail.Sensor> sensorsOfTheOnlyFault() {
    assertThat(alerts.get(0).time()).isBetween((FAULT + 1) * MINUTE, (FAULT + 3) * MINUTE);
    assertThat(alerts)
        .extracting(Alert::type, Alert::stream, Alert::status)
        .containsExactly(
            tuple(Alert.Type.JOINT, "pump", Alert.Status.FIRING),
            tuple(Alert.Type.JOINT, "pump", Alert.Status.RECOVERED));
    return ((Detail.Sensors) alerts.get(0).evidence().detail()).ranked();
  }

  private static boolean isFaulty(int second) {
    return second / 60 >= FAULT && second / 60 < FAULT + 10;
  }

  @Test
  void twoSensorsThatTurnAgainstEachOtherAreAChangedRelation() {
    run(80, false, (second, random) -> pair(random, isFaulty(second)));
    assertThat(sensorsOfTheOnlyFault())
        .extracting(Detail.Sensor::changed)
        .containsOnly(Explanation.Aspect.RELATION);
    assertThat(alerts.get(0).summary())
        .contains("no longer moves with", "correlation went from 0.9");
  }

  @Test
  void theSensorWhoseLevelMovedIsRankedFirstBesideConstantAndSlowOnes() {
    run(
        80,
        false,
        (second, random) -> {
          Map<String, Double> row = pair(random, false);
          row.put("setpoint", 7.0);
          row.put("heat", 30 + random.nextGaussian() + (isFaulty(second) ? 4 : 0));
          if (second % 10 == 0) {
            row.put("slow", random.nextGaussian());
          }
          return row;
        });
    Detail.Sensor first = sensorsOfTheOnlyFault().get(0);
    assertThat(first.stream()).isEqualTo("pump/heat");
    assertThat(first.changed()).isEqualTo(Explanation.Aspect.LEVEL);
    assertThat(first.current() - first.baseline()).isCloseTo(4, within(0.5));
  }

  @Test
  void aSensorThatStopsRaisesNothingAndOneThatJoinsLaterIsWatched() {
    run(
        80,
        false,
        (second, random) -> {
          Map<String, Double> row = pair(random, false);
          if (second < 15 * 60) {
            row.put("removed", random.nextGaussian());
          }
          if (second >= 25 * 60) {
            row.put("added", random.nextGaussian() + (isFaulty(second) ? 5 : 0));
          }
          return row;
        });
    assertThat(sensorsOfTheOnlyFault().get(0).stream()).isEqualTo("pump/added");
  }

  @Test
  void neitherStoringTheStateNorTheOrderOfArrivalChangesAnAlert() {
    Machine machine = (second, random) -> pair(random, isFaulty(second));
    run(80, true, machine);
    JointDetectorTest plain = new JointDetectorTest();
    plain.run(80, false, machine);
    assertThat(alerts).hasSize(2).isEqualTo(plain.alerts);
  }

  @Test
  void theStateStopsGrowing() {
    run(1500, false, (second, random) -> pair(random, false));
    assertThat(Layout.bytesOf(state).length).isLessThan(100 << 10);
  }

  @Test
  void readingsOfSensorsBeyondTheLimitAreCounted() {
    run(
        1,
        false,
        (second, random) ->
            IntStream.range(0, DeviceWindows.MOST_SENSORS + 3)
                .boxed()
                .collect(Collectors.toMap(i -> "s" + i, i -> random.nextGaussian())));
    assertThat(leftOut).isEqualTo(3 * 60);
  }
}
