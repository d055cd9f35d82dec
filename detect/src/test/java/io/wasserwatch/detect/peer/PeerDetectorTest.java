package io.wasserwatch.detect.peer;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeerDetectorTest {
  private final PeerFleet fleet = new PeerFleet();

  private double noise() {
    return fleet.random.nextGaussian();
  }

  private static boolean during(int reading, int fromHour, int toHour) {
    return reading >= 12 * fromHour && reading < 12 * toHour;
  }

  /** Adds streams that follow a signal with gains from 0.8 up, in steps of 0.02. */
  private void addKind(String prefix, int size, IntToDoubleFunction signal) {
    for (int i = 0; i < size; i++) {
      double gain = 0.8 + 0.02 * (i % 20);
      fleet.add(prefix + i, t -> gain * signal.applyAsDouble(t) + noise());
    }
  }

  @Test
  void aMinorityThatFailsTogetherIsFoundAndAJumpOfTheWholeKindIsNot() throws Exception {
    double[] sky = fleet.weather();
    IntToDoubleFunction signal = t -> sky[t] + (t >= 12 * 30 ? 150 : 0);
    addKind("good", 8, signal);
    addKind("bad", 3, t -> signal.applyAsDouble(t) - (during(t, 50, 55) ? 15 : 0));
    assertThat(fleet.run(70))
        .containsExactlyInAnyOrder(
            "50 bad0 firing",
            "50 bad1 firing",
            "50 bad2 firing",
            "57 bad0 recovered",
            "57 bad1 recovered",
            "57 bad2 recovered");
  }

  @Test
  void theAlertSaysWhatThePeersPredictThroughTheStreamsGainAndOffset() throws Exception {
    double[] sky = fleet.weather();
    addKind("celsius", 6, t -> sky[t]);
    fleet.add("fahrenheit", t -> 32 + 1.8 * (sky[t] + noise()) + (t >= 12 * 60 ? 20 : 0));
    assertThat(fleet.run(62)).containsExactly("60 fahrenheit firing");
    double truth = 32 + 1.8 * Arrays.stream(sky, 12 * 60, 12 * 61).average().orElseThrow();
    Detail.Peers peers = (Detail.Peers) requireNonNull(fleet.alerts.get(0).evidence().detail());
    assertThat(peers.count()).isEqualTo(6);
    assertThat(peers.expected().level()).isCloseTo(truth, within(1.5));
    assertThat(peers.observed().level()).isCloseTo(truth + 20, within(1.5));
    assertThat(peers.typical())
        .hasSize(5)
        .allSatisfy(peer -> assertThat(peer.gain()).isBetween(1.8 / 0.92, 1.8 / 0.78));
    assertThat(fleet.alerts.get(0).summary())
        .matches("its level is \\d+, where its 6 peers predict \\d+");
    assertThat(
            ByteArrays.<Alert>read(
                ByteArrays.write(fleet.alerts.get(0), Layout::write), Layout.readerOf(Alert.class)))
        .isEqualTo(fleet.alerts.get(0));
  }

  @Test
  void kindsAreFoundBeyondThePanelAndForStreamsThatComeLater() throws Exception {
    double[] north = fleet.weather();
    double[] south = fleet.weather();
    double[] own = fleet.weather();
    addKind("north", PeerDetector.PANEL, t -> north[t]);
    addKind("south", 100, t -> south[t]);
    fleet.add("late", t -> t < 12 * 17 ? Double.NaN : south[t] + noise() + (t >= 12 * 46 ? 20 : 0));
    fleet.add("alone", t -> own[t] + 500);
    assertThat(fleet.run(48)).containsExactly("46 late firing");
    FleetKinds found = fleet.kinds();
    assertThat(found.kinds()).extracting(List::size).containsExactly(PeerDetector.PANEL, 101);
    assertThat(found.alone()).isEqualTo(1);
  }

  @Test
  void steadyPumpsWithOneDistributionAreAKindAndALastingChangeIsAccepted() throws Exception {
    IntStream.range(0, 9).forEach(i -> fleet.add("pump" + i, t -> 4 + 0.1 * noise()));
    fleet.add("high", t -> (t >= 12 * 20 ? 4.5 : 4) + 0.1 * noise());
    assertThat(fleet.run(80)).containsExactly("20 high firing", "43 high rebaselined");
  }

  @Test
  void aChangeThatGrowsSupersedesItsAlertAndTimeDoesNotEndACriticalOne() throws Exception {
    IntStream.range(0, 9).forEach(i -> fleet.add("pump" + i, t -> noise()));
    fleet.add("high", t -> (t >= 12 * 25 ? 30 : t >= 12 * 20 ? 5 : 0) + noise());
    assertThat(fleet.run(250))
        .containsExactly("20 high firing", "25 high expired", "25 high firing");
    assertThat(fleet.alerts)
        .extracting(alert -> alert.rating().severity().label())
        .containsExactly("warning", "warning", "critical");
  }

  @Test
  void aCreepThatIsSlowerThanTheHistoryIsFound() throws Exception {
    IntStream.range(0, 9).forEach(i -> fleet.add("pump" + i, t -> noise()));
    fleet.add("fouling", t -> Math.max(0, t / 12.0 - 100) / 100 + noise());
    fleet.run(400);
    assertThat(fleet.alerts).isNotEmpty().allMatch(alert -> alert.stream().equals("fouling"));
  }

  @Test
  void aDeadInverterDoesNotRecoverAtNight() throws Exception {
    double[] sky = fleet.weather();
    IntToDoubleFunction sun = t -> sky[t] * Math.max(0, Math.sin(2 * Math.PI * t / (12 * 24)));
    for (int i = 0; i < 8; i++) {
      boolean dies = i == 0;
      fleet.add(
          "inverter" + i,
          t -> dies && during(t, 100, 171) ? 0 : sun.applyAsDouble(t) * (1 + 0.02 * noise()));
    }
    assertThat(fleet.run(200)).containsExactly("100 inverter0 firing", "173 inverter0 recovered");
  }

  @Test
  void independentWalksAreNoKind() throws Exception {
    for (int i = 0; i < 40; i++) {
      double[] level = {0};
      fleet.add(
          "walk" + i,
          t -> {
            level[0] += noise();
            return level[0];
          });
    }
    assertThat(fleet.run(120)).isEmpty();
    assertThat(fleet.kinds().kinds()).isEmpty();
  }

  @Test
  void wildReadingsAndAStandingDifferenceRaiseNothing() throws Exception {
    double[] sky = fleet.weather();
    for (int i = 0; i < 10; i++) {
      int first = 37 * i;
      fleet.add("spiky" + i, t -> sky[t] + noise() + (t % 500 == first ? 50 : 0));
    }
    fleet.add("noisy", t -> sky[t] + 6 * noise());
    assertThat(fleet.run(200)).isEmpty();
    assertThat(fleet.kinds().alone()).isZero();
  }

  @Test
  void curvesOfOneShapeAreAKindAndADipInOneIsFound() throws Exception {
    for (int i = 0; i < 12; i++) {
      int press = i;
      double phase = i < 6 ? 0 : 1.5;
      fleet.addCurves(
          "press" + i,
          hour ->
              IntStream.range(0, 100)
                  .mapToDouble(
                      x ->
                          Math.sin(phase + x / 15.9)
                              + 0.01 * noise()
                              - (press == 0 && hour >= 20 && x / 10 == 4 ? 0.2 : 0))
                  .toArray());
    }
    assertThat(fleet.run(30)).containsExactly("22 press0 firing");
    assertThat(fleet.alerts.get(0).summary()).startsWith("its shape is");
    assertThat(fleet.kinds().kinds()).extracting(List::size).containsExactly(6, 6);
  }

  @ParameterizedTest
  @CsvSource({
    "pump-7/pressure,pressure",
    "plant/s07,s",
    "pump7.flow,.flow",
    "pump-7,''",
    "1BY6WEcLGh8j,''",
    "north,''"
  })
  void theQuantityIsWhatTheNameSaysBesideTheDevice(String stream, String quantity) {
    assertThat(PeerWindow.quantityOf(stream)).isEqualTo(quantity);
  }
}
