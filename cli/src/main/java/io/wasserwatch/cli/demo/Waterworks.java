package io.wasserwatch.cli.demo;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.format.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * The demo's fleet: pumps, tanks, meters and valves, a second at a time. Every run gives the same
 * values.
 */
final class Waterworks {
  static final int SECONDS = 3_600;

  /** Seconds of data to send at once. Less than the lateness, so that none is late. */
  static final int BURST = 6;

  private static final Fault SHIFT =
      new Fault("pump-3/pressure", "a shift of 0.2 bar", 28 * 60, Alert.Type.DRIFT);
  private static final Fault CREEP =
      new Fault("pump-5/temperature", "a creep of 0.03 °C a minute", 26 * 60, Alert.Type.DRIFT);
  private static final Fault STUCK =
      new Fault("pump-2/flow", "a stuck sensor", 34 * 60, Alert.Type.DRIFT);
  private static final Fault CLONE =
      new Fault("tank-4/level", "a rescaled copy of tank-1", 38 * 60, Alert.Type.NEAR_DUPLICATE);
  private static final Fault KNOCK =
      new Fault("pump-6/vibration", "a knocking bearing", 42 * 60, Alert.Type.DRIFT);
  private static final Fault SNAG =
      new Fault("valve-2/torque", "a deformed curve", 46 * 60, Alert.Type.DRIFT);
  private static final Fault DEAD =
      new Fault("meter-3/flow", "a dead sensor", 20 * 60, Alert.Type.SILENT);
  private static final Fault LEAK =
      new Fault("meter-7/flow", "a leak, hidden by the demand", 31 * 60, Alert.Type.OUTLIER);
  private static final Fault SLIP =
      new Fault("booster", "power no longer follows speed", 50 * 60, Alert.Type.JOINT);

  static final List<Fault> FAULTS =
      List.of(DEAD, CREEP, SHIFT, LEAK, STUCK, CLONE, KNOCK, SNAG, SLIP);

  private static final int PUMPS = 6;
  private static final int TANKS = 4;
  private static final int VALVES = 3;
  private static final int METERS = 12;

  private final Random random = new Random(2020);
  private final long start;
  private final List<Observation> made = new ArrayList<>();
  private int second;

  Waterworks(long start) {
    this.start = start;
  }

  /** What the fleet reports in its next second. */
  List<Observation> next() {
    made.clear();
    for (int pump = 1; pump <= PUMPS; pump++) {
      pump(pump);
    }
    double demand = Math.sin(second / 61.0) + 0.4 * Math.sin(second / 37.0);
    tanks(demand);
    meters(demand);
    booster();
    for (int valve = 1; valve <= VALVES; valve++) {
      if (second % 60 == 10 * valve) {
        stroke(valve);
      }
    }
    second++;
    return List.copyOf(made);
  }

  private void pump(int number) {
    String pressure = "pump-" + number + "/pressure";
    read(pressure, 3.6 + 0.2 * number + noise(0.08) + (SHIFT.affects(pressure, second) ? 0.2 : 0));

    String temperature = "pump-" + number + "/temperature";
    double creep = CREEP.affects(temperature, second) ? 0.03 * CREEP.minutesAt(second) : 0;
    read(temperature, 51 + 1.7 * number + noise(0.3) + creep);

    String flow = "pump-" + number + "/flow";
    read(flow, STUCK.affects(flow, second) ? 121.5 : (100 + 9 * number) * Math.exp(noise(0.03)));

    if (second % 60 == 5 * number) {
      String vibration = "pump-" + number + "/vibration";
      boolean knocks = KNOCK.affects(vibration, second);
      double[] samples = new double[1_024];
      Arrays.setAll(
          samples,
          i ->
              Math.pow(1.25, number) * (0.1 * Math.sin(0.37 * i) + noise(0.05))
                  + (knocks && i % 48 == 0 ? 1.5 + noise(0.2) : 0));
      add(vibration, Observation.Kind.BATCH, samples);
    }
  }

  /** All tanks follow the demand, so only the noise that it shares gives the copy away. */
  private void tanks(double demand) {
    double first = noise(0.02);
    for (int tank = 1; tank <= TANKS; tank++) {
      String level = "tank-" + tank + "/level";
      double ripple = tank == 1 || CLONE.affects(level, second) ? first : noise(0.02);
      read(level, (0.8 + 0.2 * tank) * (2.5 - 0.04 * demand + ripple) - 0.3 * (tank - 1));
    }
  }

  /** The leak is smaller than the swings of the demand, so only the other meters show it. */
  private void meters(double demand) {
    for (int meter = 1; meter <= METERS; meter++) {
      String flow = "meter-" + meter + "/flow";
      double leak = LEAK.affects(flow, second) ? 4 : 0;
      if (second % 4 == meter % 4 && !DEAD.affects(flow, second)) {
        read(flow, (10 + 3 * meter) * (1 + 0.2 * demand + noise(0.01)) + leak);
      }
    }
  }

  /** Once the coupling slips, each sensor alone still looks as it did. */
  private void booster() {
    double load = noise(1);
    read("booster/speed", 1_450 + 20 * load);
    read(
        "booster/power",
        30 + 1.5 * (SLIP.affects("booster", second) ? noise(1) : load) + noise(0.1));
  }

  /** The torque along one stroke: a peak to break away, a plateau, and a rise into the seat. */
  private void stroke(int number) {
    String torque = "valve-" + number + "/torque";
    int points = 101;
    double[] numbers = new double[2 * points];
    for (int i = 0; i < points; i++) {
      double x = i / (points - 1.0);
      double snag = SNAG.affects(torque, second) ? 14 * bump(x, 0.62) : 0;
      numbers[i] = x;
      numbers[points + i] =
          18 + 6 * number + 30 * bump(x, 0.06) + 40 * Math.pow(x, 12) + snag + noise(0.8);
    }
    add(torque, Observation.Kind.CURVE, numbers);
  }

  private static double bump(double x, double centre) {
    return Math.exp(-Math.pow((x - centre) / 0.05, 2));
  }

  private double noise(double deviation) {
    return deviation * random.nextGaussian();
  }

  private void read(String stream, double value) {
    add(stream, Observation.Kind.READING, new double[] {value});
  }

  private void add(String stream, Observation.Kind kind, double[] numbers) {
    double[] rounded = Arrays.stream(numbers).map(value -> Math.round(value * 1e4) / 1e4).toArray();
    made.add(new Observation(stream, "", start + 1_000L * second, kind, rounded, 0));
  }
}
