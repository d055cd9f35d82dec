package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.drift.Sensitivity;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.limit.Direction;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Streams with twelve readings in each hourly window. All state goes through its bytes between
 * rounds.
 */
final class PeerFleet {
  static final long HOUR = 3_600_000;
  private static final Metric W2 = Metric.wasserstein(2);

  final Random random = new Random(1);
  final List<Alert> alerts = new ArrayList<>();
  private final List<PeerWindow> all = new ArrayList<>();
  private final Map<String, IntFunction<Optional<UnitFunction>>> streams = new LinkedHashMap<>();
  private Metric metric = W2;

  /** Adds a stream, given each reading by its number. An hour that begins with NaN is missing. */
  PeerFleet add(String name, IntToDoubleFunction reading) {
    streams.put(
        name,
        hour -> {
          double[] values =
              IntStream.range(12 * hour, 12 * hour + 12).mapToDouble(reading).toArray();
          return Double.isNaN(values[0])
              ? Optional.empty()
              : Optional.of(QuantileFunction.of(values));
        });
    return this;
  }

  /** Adds a stream with a curve each hour. */
  void addCurves(String name, IntFunction<double[]> curve) {
    metric = Metric.lp(2);
    streams.put(name, hour -> Optional.of(Curve.of(curve.apply(hour))));
  }

  /** A restless signal around 100, with a deviation of 20. */
  double[] weather() {
    double[] signal = new double[12 * 1_000];
    double level = 0;
    for (int i = 0; i < signal.length; i++) {
      level = 0.99 * level + 2.82 * random.nextGaussian();
      signal[i] = 100 + level;
    }
    return signal;
  }

  /** Returns each alert as its hour, stream and status. */
  List<String> run(int hours) throws Exception {
    PeerState state = new PeerState();
    Map<String, PeerMember> members = new HashMap<>();
    for (int hour = 0; hour < hours; hour++) {
      List<PeerWindow> round = new ArrayList<>();
      for (Map.Entry<String, IntFunction<Optional<UnitFunction>>> stream : streams.entrySet()) {
        UnitFunction function = stream.getValue().apply(hour).orElse(null);
        if (function != null) {
          Series series =
              new Series(
                  stream.getKey(),
                  "",
                  function instanceof Curve ? WindowSpec.CURVE : WindowSpec.ofMillis(HOUR));
          round.add(
              PeerWindow.of(
                  new Window(series, hour, new Span(hour * HOUR, (hour + 1) * HOUR, 12), function),
                  metric));
        }
      }
      all.addAll(round);
      new PeerDetector(state, PeerDetector.Members.in(members), this::rule, alerts::add)
          .observe(round);
      state = ByteArrays.read(Layout.bytesOf(state), Layout.readerOf(PeerState.class));
      members.replaceAll(
          (name, member) ->
              ByteArrays.read(Layout.bytesOf(member), Layout.readerOf(PeerMember.class)));
    }
    return alerts.stream()
        .map(
            alert ->
                (alert.time() / HOUR - 1) + " " + alert.stream() + " " + alert.status().label())
        .toList();
  }

  /** The kinds at the end of the run. */
  FleetKinds kinds() throws Exception {
    return FleetKinds.of(all, this::rule);
  }

  private DriftRule rule(Series any) {
    return new DriftRule(
        metric,
        8,
        0,
        DriftRule.USUAL_WINDOWS,
        24 * HOUR,
        Sensitivity.MEDIUM,
        0,
        DriftRule.LEARNED,
        Direction.BOTH);
  }
}
