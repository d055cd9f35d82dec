package io.wasserwatch.job.source;

import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.format.Observation;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.option.Rules;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects observations into bundles, each of one stream.
 *
 * <p>Records are first appended to one list, and copied to their bundles in a second pass. Writing
 * each to its bundle as it is parsed would cost a cache miss a record.
 */
final class Bundler {
  /** Numbers in one bundle, unless a single record has more. */
  private static final int LONGEST = 8_192;

  private static final long MOST_BYTES = 32 << 20;

  private final Rules rules;
  private final OperatorMetrics counters;
  private final Belonging belongs;
  private final Consumer<OpenBundle> out;
  private final Map<String, OpenBundle> open = new HashMap<>();
  private final List<OpenBundle> bundles = new ArrayList<>();
  private final List<Waiting> waiting = new ArrayList<>();
  private long numbersHeld;

  /** Whether a record of this time may join its stream's open bundle. */
  interface Belonging {
    boolean test(OpenBundle bundle, long time);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Waiting(
      OpenBundle bundle, long time, long offset, double single, double @Nullable [] several) {}

  Bundler(Rules rules, OperatorMetrics counters, Belonging belongs, Consumer<OpenBundle> out) {
    this.rules = rules;
    this.counters = counters;
    this.belongs = belongs;
    this.out = out;
  }

  /** Adds an observation, and returns its bundle. Null if all of its values are missing. */
  @Nullable OpenBundle add(Observation one, long offset, WindowSpec suggested) {
    if (one.missing() > 0) {
      counters.add(CounterName.MISSING_VALUES, one.missing());
    }
    double[] numbers = one.numbers();
    if (numbers.length == 0) {
      return null;
    }
    OpenBundle bundle =
        bundleFor(one.stream(), one.group(), one.time(), one.kind(), numbers.length, suggested);
    waiting.add(
        new Waiting(bundle, one.time(), offset, numbers[0], numbers.length == 1 ? null : numbers));
    return bundle;
  }

  /** Adds a reading, and returns its bundle. */
  OpenBundle add(String stream, String group, long time, double value, long offset) {
    OpenBundle bundle =
        bundleFor(stream, group, time, Observation.Kind.READING, 1, WindowSpec.AUTO);
    waiting.add(new Waiting(bundle, time, offset, value, null));
    return bundle;
  }

  private OpenBundle bundleFor(
      String stream,
      String group,
      long time,
      Observation.Kind kind,
      int count,
      WindowSpec suggested) {
    WindowSpec spec = rules.of(stream, group).window(kind, suggested);
    OpenBundle bundle = open.get(stream);
    if (bundle == null
        || bundle.length() + count > LONGEST
        || bundle.layout() != kind.layout()
        || !bundle.series().spec().equals(spec)
        || !bundle.series().group().equals(group)
        || !belongs.test(bundle, time)) {
      bundle = new OpenBundle(new Series(stream, group, spec), kind.layout(), time, bundle);
      open.put(stream, bundle);
      bundles.add(bundle);
    }
    bundle.expect(time, count);
    numbersHeld += count;
    return bundle;
  }

  /** Whether what waits takes about as much memory as it should. */
  boolean isFull() {
    return 16 * numbersHeld + 80L * waiting.size() + 400L * bundles.size() > MOST_BYTES;
  }

  void flush() {
    for (Waiting next : waiting) {
      next.bundle().fill(next.time(), next.offset(), next.single(), next.several());
    }
    bundles.forEach(out);
    waiting.clear();
    bundles.clear();
    open.clear();
    numbersHeld = 0;
  }
}
