package io.wasserwatch.benchmarks.outlier;

import io.wasserwatch.benchmarks.ratio.Benchmark;
import io.wasserwatch.benchmarks.ratio.Ratio;
import io.wasserwatch.cli.terminal.Session;
import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.drift.Sensitivity;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.limit.Direction;
import io.wasserwatch.detect.peer.PeerDetector;
import io.wasserwatch.detect.peer.PeerMember;
import io.wasserwatch.detect.peer.PeerState;
import io.wasserwatch.detect.peer.PeerWindow;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.error.RunException;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the time for a window and the state of a stream grow with a fleet that has one quantity, and
 * so one key. It has four kinds. Each member is read from bytes and written back, as on RocksDB.
 */
public final class OutlierBenchmark implements Benchmark {
  private static final int SMALL = 1_000;
  private static final int LARGE = 100_000;
  private static final int KINDS = 4;
  private static final int ROUNDS = 32;

  /** The last rounds are timed. They hold one clustering, as any eight do. */
  private static final int TIMED = 8;

  private static final long HOUR = 3_600_000;
  private static final DriftRule RULE =
      new DriftRule(
          Metric.wasserstein(2),
          8,
          0,
          DriftRule.USUAL_WINDOWS,
          24 * HOUR,
          Sensitivity.MEDIUM,
          0,
          DriftRule.LEARNED,
          Direction.BOTH);

  private record Cost(double micros, double bytes) {}

  @Override
  public List<String> names() {
    return List.of("outlier-growth", "outlier-state");
  }

  @Override
  public boolean hasPeer() {
    return false;
  }

  @Override
  public void run(List<String> wanted, Session session, Consumer<Ratio> results) throws Exception {
    // The large fleet goes first, and warms the JVM up for the small one.
    Cost large = costOf(LARGE);
    Cost small = costOf(SMALL);
    Stream.of(
            Ratio.ofCost(
                "outlier-growth",
                large.micros(),
                small.micros(),
                "µs a window, large fleet and small"),
            Ratio.ofCost(
                "outlier-state",
                large.bytes(),
                small.bytes(),
                "bytes a stream, large fleet and small"))
        .filter(ratio -> wanted.contains(ratio.name()))
        .forEach(results);
  }

  /** In the last round, every hundredth stream is off. */
  private static Cost costOf(int size) throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    PeerState state = new PeerState();
    InBytes members = new InBytes(new HashMap<>());
    List<Alert> alerts = new ArrayList<>();
    long nanos = 0;
    for (int round = 0; round < ROUNDS; round++) {
      double[] levels = random.doubles(KINDS, 50, 150).toArray();
      List<PeerWindow> windows = new ArrayList<>();
      for (int i = 0; i < size; i++) {
        double level =
            levels[i % KINDS] * (0.8 + 0.4 * i / size)
                + (round == ROUNDS - 1 && i % 100 == 0 ? 20 : 0);
        windows.add(
            PeerWindow.of(
                new Window(
                    new Series("meter-" + i + "/power", "", WindowSpec.ofMillis(HOUR)),
                    round,
                    new Span(round * HOUR, (round + 1) * HOUR, 12),
                    QuantileFunction.of(random.doubles(12, level - 2, level + 2).toArray())),
                RULE.metric()));
      }
      long began = System.nanoTime();
      new PeerDetector(state, members, series -> RULE, alerts::add).observe(windows);
      nanos += round >= ROUNDS - TIMED ? System.nanoTime() - began : 0;
    }
    if (Math.abs(alerts.size() - size / 100) > size / 2_000) {
      throw new RunException(alerts.size() + " alerts for " + size / 100 + " outliers");
    }
    long bytes =
        Layout.bytesOf(state).length
            + members.stored().values().stream().mapToLong(one -> one.length).sum();
    return new Cost(nanos / 1e3 / TIMED / size, (double) bytes / size);
  }

  private record InBytes(Map<String, byte[]> stored) implements PeerDetector.Members {
    @Override
    public @Nullable PeerMember get(String stream) {
      byte[] bytes = stored.get(stream);
      return bytes == null ? null : ByteArrays.read(bytes, Layout.readerOf(PeerMember.class));
    }

    @Override
    public void put(String stream, PeerMember member) {
      stored.put(stream, Layout.bytesOf(member));
    }
  }
}
