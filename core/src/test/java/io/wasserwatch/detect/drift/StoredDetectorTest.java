package io.wasserwatch.detect.drift;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.detect.Alert;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.window.WindowSpec;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Random;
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
  void stateStaysWithinItsBudgetWhenEverythingIsFull() {
    for (boolean curves : new boolean[] {false, true}) {
      Rig rig = rig(curves, 1);
      int largest = 0;
      // A lasting change fills the baseline, and long blips fill the habits and the open episode.
      for (int window = 0; window < 1000; window++) {
        double level = window < 100 ? 0 : 5;
        send(
            rig,
            curves,
            200,
            window >= 500 && window % 50 < 23 ? level + Math.floor(window / 50.0) : level);
        largest = Math.max(largest, rig.restore());
      }
      assertThat(largest).isBetween(20_000, 24_000);
    }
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
    Bytes.writeAll(out, rig.alerts, Alert::writeTo);
    Bytes.writeAll(out, rig.scores, Score::writeTo);
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes.toByteArray()));
    assertThat(rig.alerts.get(0).summary()).endsWith("resembles late");
    assertThat(Bytes.readAll(in, from -> Alert.readFrom(from, Bytes.VERSION)))
        .isEqualTo(rig.alerts);
    assertThat(Bytes.readAll(in, Score::readFrom)).isEqualTo(rig.scores);
  }

  private static Rig rig(boolean curves, long seed) {
    return curves
        ? new Rig(Rig.rule(Metric.lp(2), 8, 0, 24), WindowSpec.CURVE, seed)
        : new Rig(Rig.DEFAULTS, WindowSpec.RECORD, seed);
  }

  private static void send(Rig rig, boolean curves, int samples, double level) {
    if (curves) {
      rig.curves(1, x -> x + level / 10);
    } else {
      rig.send(1, samples, x -> x + level);
    }
  }
}
