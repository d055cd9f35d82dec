package io.wasserwatch.detect.drift;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class StoredDetectorTest {
  @Property(tries = 12, seed = "1")
  void aDetectorRestoredAfterEveryWindowSaysTheSame(@ForAll long seed, @ForAll boolean curves) {
    Rig running = rig(curves, seed);
    Rig restored = rig(curves, seed);
    Random random = new Random(seed);
    double level = 0;
    for (int window = 0; window < 400; window++) {
      level += random.nextInt(25) == 0 ? 3 * random.nextGaussian() : 0.02;
      double at = random.nextInt(15) == 0 ? level + 9 * random.nextDouble() : level;
      int samples = random.nextInt(8) == 0 ? 3 : 40;
      send(running, curves, samples, at);
      send(restored, curves, samples, at);
      restored.restore();
    }
    assertThat(restored.alerts).isNotEmpty().isEqualTo(running.alerts);
    assertThat(restored.scores).isEqualTo(running.scores);
  }

  @Example
  void aDetectorOfLongWindowsSaysTheSameWhenRestoredEveryDay() {
    Rig running = Rig.forReadings(30, 1);
    Rig restored = Rig.forReadings(30, 1);
    DoubleBinaryOperator demand =
        (day, noise) -> noise + 10 * Math.sin(2 * Math.PI * (day < 30 ? day : day - 0.2));
    for (int day = 1; day <= 50; day++) {
      running.readings(30, day, demand);
      restored.readings(30, day, demand).restore();
    }
    assertThat(restored.alerts).isNotEmpty().isEqualTo(running.alerts);
    assertThat(restored.scores).isEqualTo(running.scores);
  }

  @Example
  void withItsPastStoredApartItSaysTheSameAndWritesAFractionOfItsBytes() {
    Rig running = rig(false, 1);
    Rig parted = rig(false, 1);
    SampledPast past = null;
    long written = 0;
    for (int minute = 0; minute < 12_000; minute++) {
      double level = minute % 3_000 > 2_990 ? 8 : 0;
      send(running, false, 12, level);
      send(parted, false, 12, level);
      written = minute == 11_000 ? 0 : written;
      Optional<SampledPast> changed = parted.state.takeChangedPast();
      if (changed.isPresent()) {
        byte[] bytes = ByteArrays.write(changed.get(), SampledPast::writeTo);
        past = ByteArrays.read(bytes, SampledPast::readFrom);
        written += bytes.length;
      }
      written += parted.restore();
      parted.state.load(past);
    }
    assertThat(parted.alerts).isNotEmpty().isEqualTo(running.alerts);
    assertThat(parted.scores).isEqualTo(running.scores);
    assertThat(written / 1_000).isLessThan(running.restore() / 4);
  }

  /** Faults of ever new sizes fill the hash buckets, and the weeks fill all else. */
  @Example
  void stateStaysWithin48KilobytesWhenEverythingIsFull() {
    for (int minutesApart : new int[] {1, 5, 10}) {
      Rig rig = Rig.forReadings(minutesApart, 1);
      int largest = 0;
      for (int day = 1; day <= 200; day++) {
        double fault = (day % 2 == 0 ? 1 : -1) * Math.pow(1.5, day + 10);
        double at = day - 1 + day % 7 / 8.0;
        rig.readings(
            minutesApart, day, (time, noise) -> time >= at && time < at + 0.01 ? fault : noise);
        largest = Math.max(largest, rig.restore());
      }
      assertThat(largest).as("%d minutes apart", minutesApart).isBetween(30_000, 48 << 10);
    }
    Rig curves = rig(true, 1);
    int largest = 0;
    for (int round = 0; round < 100; round++) {
      double fault = Math.pow(-2, round);
      largest = Math.max(largest, curves.curves(120, x -> x).curves(3, x -> x + fault).restore());
    }
    assertThat(largest).isBetween(30_000, 48_000);
  }

  @Example
  void alertsAndScoresSurviveTheirStoredForm() throws IOException {
    Rig rig = rig(true, 1);
    rig.references.add(
        "late",
        Curve.of(
            IntStream.rangeClosed(0, 100)
                .mapToDouble(i -> i / 100.0)
                .map(Rig.pulse(0.6))
                .toArray()));
    rig.curves(20, Rig.pulse(0.4)).curves(1, Rig.pulse(0.6));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    Bytes.writeAll(out, rig.alerts, Layout::write);
    Bytes.writeAll(out, rig.scores, Layout::write);
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes.toByteArray()));
    assertThat(rig.alerts.get(0).summary()).endsWith("resembles late");
    assertThat(Bytes.readAll(in, Layout.readerOf(Alert.class))).isEqualTo(rig.alerts);
    assertThat(Bytes.readAll(in, Layout.readerOf(Score.class))).isEqualTo(rig.scores);
  }

  private static Rig rig(boolean curves, long seed) {
    return curves
        ? new Rig(Rig.rule(Metric.lp(2), 8, 0, 24), WindowSpec.CURVE, seed)
        : new Rig(Rig.QUICK_TO_ACCEPT, WindowSpec.RECORD, seed);
  }

  private static void send(Rig rig, boolean curves, int samples, double level) {
    if (curves) {
      rig.curves(1, x -> x + level / 10);
    } else {
      rig.send(1, samples, x -> x + level);
    }
  }
}
