package io.wasserwatch.detect.drift;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.limit.Direction;
import io.wasserwatch.detect.window.AutoWindow;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.Windower;
import io.wasserwatch.function.Metric;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** One stream on its way through a windower and a detector, one record a minute. */
final class Rig {
  static final long MINUTE = 60_000;
  static final Metric W2 = Metric.wasserstein(2);
  static final long DAY = 1440 * MINUTE;
  static final DriftRule DEFAULTS =
      new DriftRule(W2, 8, 0, 24, DAY, Sensitivity.MEDIUM, 0, DriftRule.LEARNED, Direction.BOTH);

  /** As {@code --accept-after 24}. */
  static final DriftRule QUICK_TO_ACCEPT = rule(W2, 8, 0, 24);

  final List<Alert> alerts = new ArrayList<>();
  final List<Score> scores = new ArrayList<>();
  final List<DriftDetector.Outcome> outcomes = new ArrayList<>();
  final KnownFaultIndex references = new KnownFaultIndex();
  DriftState state = new DriftState();

  private final Random random;
  private final DriftRule rule;
  private final Series series;
  private final Windower windower;
  private long time;

  Rig() {
    this(DEFAULTS);
  }

  Rig(DriftRule rule) {
    this(rule, rule.metric().isWasserstein() ? WindowSpec.RECORD : WindowSpec.CURVE, 1);
  }

  Rig(DriftRule rule, WindowSpec spec, long seed) {
    this.rule = rule;
    random = new Random(seed);
    series = new Series("pump", "hall", spec);
    windower = Windower.of(spec);
  }

  static DriftRule rule(Metric metric, int warmUpWindows, long warmUpMillis, int acceptAfter) {
    return new DriftRule(
        metric,
        warmUpWindows,
        warmUpMillis,
        acceptAfter,
        0,
        Sensitivity.MEDIUM,
        0,
        DriftRule.LEARNED,
        Direction.BOTH);
  }

  static DriftRule rule(Sensitivity sensitivity, double minChange, double threshold) {
    return new DriftRule(W2, 8, 0, 24, DAY, sensitivity, minChange, threshold, Direction.BOTH);
  }

  /** Sends batches of 200 samples, each a function of standard normal noise. */
  Rig send(int batches, DoubleUnaryOperator sample) {
    return send(batches, 200, sample);
  }

  Rig send(int batches, int samples, DoubleUnaryOperator sample) {
    for (int i = 0; i < batches; i++) {
      record(noise(samples, sample));
    }
    return this;
  }

  /** A rig with the windows that {@code --window auto} gives readings so many minutes apart. */
  static Rig forReadings(int minutesApart, long seed) {
    return new Rig(
        DEFAULTS, WindowSpec.ofMillis(AutoWindow.lengthFor((double) minutesApart * MINUTE)), seed);
  }

  /** Sends single readings until a day, each a function of the time in days and of normal noise. */
  Rig readings(int minutesApart, double untilDay, DoubleBinaryOperator value) {
    while (day() < untilDay) {
      windower.add(time, new double[] {value.applyAsDouble(day(), random.nextGaussian())}, 0, 1);
      pause(minutesApart);
    }
    return this;
  }

  double day() {
    return (double) time / DAY;
  }

  /** The firing records from a day on. */
  List<Alert> firedFrom(double day) {
    return alerts.stream()
        .filter(alert -> alert.status() == Alert.Status.FIRING && alert.time() >= day * DAY)
        .toList();
  }

  Rig steady(int batches) {
    return send(batches, x -> x);
  }

  /** Sends curves of 101 points, with noise of 0.03 on each. */
  Rig curves(int count, DoubleUnaryOperator shape) {
    return curves(count, 101, shape);
  }

  Rig curves(int count, int size, DoubleUnaryOperator shape) {
    for (int i = 0; i < count; i++) {
      double[] points = new double[2 * size];
      for (int point = 0; point < size; point++) {
        points[point] = point / (size - 1.0);
        points[size + point] = shape.applyAsDouble(points[point]) + 0.03 * random.nextGaussian();
      }
      record(points);
    }
    return this;
  }

  static DoubleUnaryOperator pulse(double centre) {
    return x -> Math.exp(-Math.pow((x - centre) / 0.1, 2));
  }

  double[] noise(int samples, DoubleUnaryOperator sample) {
    return DoubleStream.generate(random::nextGaussian).limit(samples).map(sample).toArray();
  }

  Rig record(double... numbers) {
    windower.add(time, numbers, 0, numbers.length);
    return pause(1);
  }

  Rig pause(int minutes) {
    time += minutes * MINUTE;
    windower.close(
        time,
        series,
        window ->
            outcomes.add(
                new DriftDetector(rule, references, alerts::add, scores::add)
                    .observe(state, window)));
    return this;
  }

  long minute() {
    return time / MINUTE;
  }

  /** Each alert as its status and minute, such as {@code firing@40}. */
  List<String> story() {
    return alerts.stream()
        .map(alert -> alert.status().label() + "@" + alert.time() / MINUTE)
        .toList();
  }

  long fired() {
    return alerts.stream().filter(alert -> alert.status() == Alert.Status.FIRING).count();
  }

  /** Replaces the detector with a copy made from its bytes, and returns their number. */
  int restore() {
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      DriftSerializer.write(state, new DataOutputStream(bytes));
      DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes.toByteArray()));
      state = DriftSerializer.read(in);
      assertThat(in.available()).isZero();
      return bytes.size();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
