package io.wasserwatch.detect.time;

import static io.wasserwatch.detect.time.Plant.DAY;
import static io.wasserwatch.detect.time.Plant.HOUR;
import static io.wasserwatch.detect.time.Plant.MINUTE;
import static io.wasserwatch.detect.time.Plant.SECOND;
import static io.wasserwatch.detect.time.Plant.START;
import static io.wasserwatch.detect.time.Plant.TOLERANCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The clocks of the fleet, the partitions and the streams together, with windows of a minute. */
class ClocksTest {
  private final Plant plant = new Plant();

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 200})
  void aWindowClosesLatenessAfterItsEndThoughPartitionsAreEmpty(int streams) {
    switchOn(streams);
    plant.run(MINUTE + 9 * SECOND);
    assertThat(plant.closedMinutes("s0")).isZero();
    plant.run(4 * SECOND);
    assertThat(plant.closedMinutes("s0")).isEqualTo(1);
    assertThat(plant.offset("s0")).isZero();
  }

  @Test
  void theWatermarkWaitsForABacklog() {
    switchOn(5);
    plant.run(10 * SECOND);
    plant.throttle(1, 0);
    for (int second = 0; second < 300; second++) {
      plant.send("s0", 1, plant.now());
      plant.run(SECOND);
    }
    assertThat(plant.closedMinutes("s0")).isZero();
    plant.throttle(1, 20);
    plant.run(25 * SECOND);
    assertThat(plant.closedMinutes("s0")).isEqualTo(5);
    assertThat(plant.late()).isEmpty();
  }

  static Stream<Arguments> oddClocks() {
    List<Arguments> cases = new ArrayList<>();
    for (int others : new int[] {1, 2, 6}) {
      for (int partition : new int[] {0, 1}) {
        for (long skew : new long[] {-DAY, -3 * MINUTE, 3 * MINUTE, DAY}) {
          cases.add(Arguments.of(others, partition, skew, 0));
          cases.add(Arguments.of(others, partition, skew, 90 * SECOND));
        }
      }
    }
    return cases.stream();
  }

  @ParameterizedTest
  @MethodSource("oddClocks")
  void aDeviceWithAnOddClockHarmsNobodyAndGetsItsWindows(
      int others, int partition, long skew, long joinsAfter) {
    switchOn(others);
    plant.run(joinsAfter);
    plant.switchOn("odd", partition, skew);
    plant.run(30 * MINUTE + 20 * SECOND - joinsAfter);
    assertThat(plant.closedTwice()).isEmpty();
    assertThat(plant.late()).isEmpty();
    assertThat(plant.closedMinutes("s0")).isEqualTo(30);
    assertThat(plant.closedMinutes("odd")).isEqualTo(30 + skew / MINUTE);
    plant.switchOff("odd");
    plant.run(MINUTE + TOLERANCE.idle() + (others == 1 ? 20 * MINUTE : 0));
    assertThat(plant.closedMinutes("odd")).isEqualTo(31 + skew / MINUTE);
    assertThat(plant.late()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("oddClocks")
  void nothingIsLostWhenABacklogWithAnOddClockIsCaughtUp(
      int others, int partition, long skew, long ranBefore) {
    switchOn(others);
    plant.switchOn("odd", partition, skew);
    plant.run(ranBefore);
    plant.stayDown(20 * MINUTE - ranBefore);
    plant.throttle(0, 100);
    plant.throttle(1, 30);
    plant.run(5 * MINUTE + 20 * SECOND);
    assertThat(plant.closedTwice()).isEmpty();
    assertThat(plant.late()).isEmpty();
    assertThat(plant.closedMinutes("s0")).isEqualTo(25);
    assertThat(plant.closedMinutes("odd")).isEqualTo(25 + skew / MINUTE);
  }

  @ParameterizedTest
  @CsvSource({"1,1", "1,-1", "2,1", "2,-1", "5,1", "5,-1"})
  void oneStrayTimestampIsNotProgress(int streams, int days) {
    switchOn(streams);
    plant.run(90 * SECOND);
    plant.switchOff("s0");
    plant.send("s0", 0, plant.now() + days * DAY);
    plant.run(2 * SECOND);
    plant.switchOn("s0", 0, 0);
    plant.run(2 * MINUTE);
    assertThat(plant.late()).hasSize(days < 0 ? 1 : 0);
    assertThat(plant.closedMinutes("s0")).isEqualTo(3);
    assertThat(plant.offset("s0")).isZero();
  }

  @ParameterizedTest
  @CsvSource({"1,1", "1,-1", "5,1", "5,-1"})
  void aStrayAsTheLastWordDoesNotKeepAWindowOpen(int streams, int days) {
    switchOn(streams);
    plant.run(90 * SECOND);
    plant.switchOff("s0");
    plant.send("s0", 0, plant.now() + days * DAY);
    plant.run(80 * SECOND + TOLERANCE.lead());
    assertThat(plant.closedMinutes("s0")).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -400 * DAY})
  void whenAllIsQuietTimeRunsOnWithTheClock(long age) {
    plant.switchOn("a", 0, age);
    plant.switchOn("b", 1, age);
    plant.run(90 * SECOND);
    plant.switchOff("a", "b");
    plant.run(68 * SECOND + TOLERANCE.idle());
    assertThat(plant.closedMinutes("a")).isEqualTo(1 + age / MINUTE);
    plant.run(8 * SECOND);
    assertThat(plant.closedMinutes("a")).isEqualTo(2 + age / MINUTE);
  }

  @Test
  void aFewRecordsInALongSilenceDoNotStopTheClock() {
    plant.switchOn("a", 0, 0);
    plant.switchOn("b", 0, -5 * SECOND);
    plant.run(MINUTE);
    plant.switchOff("a", "b");
    plant.run(29 * MINUTE);
    plant.send("b", 0, plant.now());
    plant.run(150 * SECOND);
    assertThat(plant.closedMinutes("b")).isEqualTo(31);
  }

  @Test
  void aReplayThatPausesGoesOnByItsOwnProgress() {
    switchOn(3);
    plant.run(2 * MINUTE);
    plant.switchOff("s0", "s1", "s2");
    plant.run(10 * MINUTE);
    IntStream.range(0, 3).forEach(i -> plant.switchOn("s" + i, 0, -10 * MINUTE));
    plant.run(15 * MINUTE + 20 * SECOND);
    assertThat(plant.late()).isEmpty();
    assertThat(plant.closedMinutes("s0")).isEqualTo(17);
    assertThat(plant.offset("s0")).isZero();
  }

  @Test
  void olderHistoryAfterNewerGetsAllItsWindows() {
    for (String stream : List.of("a", "b", "c")) {
      long age = (stream.charAt(0) - 'a' + 1) * DAY;
      plant.switchOn(stream, 0, START - plant.now() - age);
      plant.run(150 * SECOND);
      plant.switchOff(stream);
      plant.run(5 * MINUTE);
      assertThat(plant.closedMinutes(stream)).isEqualTo(3 - age / MINUTE);
    }
    assertThat(plant.late()).isEmpty();
  }

  @Test
  void timeSpentDownOrBehindIsNotQuiet() {
    switchOn(3);
    plant.run(90 * SECOND);
    plant.stayDown(HOUR);
    plant.throttle(0, 0);
    plant.run(5 * MINUTE);
    assertThat(plant.watermark()).isLessThan(START + 90 * SECOND);
    plant.throttle(0, 500);
    plant.run(MINUTE);
    assertThat(plant.late()).isEmpty();
    assertThat(plant.closedMinutes("s0")).isEqualTo(67);
  }

  @Test
  void aReaderThatStopsReportingStopsTheQuiet() {
    FleetClock fleet = new FleetClock(2, TOLERANCE, Map.of(1, START));
    fleet.report(1, true, List.of(), START);
    for (long now = START; now < START + 5 * MINUTE; now += SECOND) {
      assertThat(fleet.report(0, true, List.of(), now).time()).isEqualTo(START);
    }
  }

  @Test
  void readersThatHaveReadNothingAreNotCaughtUp() {
    assertThat(new FleetClock(1, TOLERANCE, Map.of()).report(0, true, List.of(), START).caughtUp())
        .isFalse();
  }

  @Test
  void aMajorityThatDiesHoldsNothingBack() {
    switchOn(5);
    plant.run(MINUTE);
    plant.switchOff("s1", "s2", "s3", "s4");
    for (int minute = 1; minute < 150; minute++) {
      plant.run(MINUTE);
      assertThat(plant.closedMinutes("s0")).isEqualTo(minute);
    }
    assertThat(plant.late()).isEmpty();
    assertThat(plant.watermark()).isCloseTo(plant.now() - TOLERANCE.lateness(), within(3 * SECOND));
  }

  @Property(seed = "2", tries = 40)
  void aBusyStreamAmongSlowOnesLosesNothingWhenTheirMedianLeaps(@ForAll long seed) {
    Plant own = new Plant();
    Random random = new Random(seed);
    int[] partitions = random.ints(3 + random.nextInt(8), 0, 3).toArray();
    own.switchOn("busy", random.nextInt(3), 0);
    for (int second = 0; second < 1_820; second++) {
      for (int i = 0; i < partitions.length; i++) {
        if ((second + 37 * i) % 300 == 0) {
          own.send("slow" + i, partitions[i], own.now());
        }
      }
      own.run(SECOND);
    }
    assertThat(own.late()).isEmpty();
    assertThat(own.closedTwice()).isEmpty();
    assertThat(own.closedMinutes("busy")).isBetween(27L, 30L);
  }

  @Property(seed = "1", tries = 300)
  void aTimerAtTheWatermarkForAFrontierIsNeitherEarlyNorLate(
      @ForAll int skew, @ForAll short distance) {
    StreamClock clock = new StreamClock();
    clock.observe(0, START + skew, START, 0, TOLERANCE);
    clock.observe(0, START + skew + SECOND, START + SECOND, 0, TOLERANCE);
    long streamWatermark = START + skew + 4L * distance;
    clock.advanceTo(START + MINUTE + Math.max(0L, skew), 0, TOLERANCE);
    clock.advanceTo(START + MINUTE + Math.max(0L, skew), MINUTE, TOLERANCE);
    long watermark = clock.watermarkFor(streamWatermark, TOLERANCE);
    assertThat(clock.streamWatermark(watermark, TOLERANCE)).isGreaterThanOrEqualTo(streamWatermark);
    assertThat(clock.streamWatermark(watermark - 1, TOLERANCE)).isLessThan(streamWatermark);
    assertThat(clock.streamWatermark(Long.MAX_VALUE, TOLERANCE)).isEqualTo(Long.MAX_VALUE);
  }

  private void switchOn(int streams) {
    IntStream.range(0, streams).forEach(i -> plant.switchOn("s" + i, 0, 0));
  }
}
