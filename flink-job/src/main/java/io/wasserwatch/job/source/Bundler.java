package io.wasserwatch.job.source;

import io.wasserwatch.detect.window.Series;
import io.wasserwatch.format.Observation;
import io.wasserwatch.job.edge.Bundle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Collects the observations of bounded input into bundles, each of one stream.
 *
 * <p>Records are first appended to one list, and copied to their bundles in a second pass. Writing
 * each to its bundle as it is parsed would cost a cache miss a record.
 */
final class Bundler {
  private static final long MOST_BYTES = 32 << 20;

  private final Consumer<Bundle> out;
  private final Map<String, OpenBundle> open = new HashMap<>();
  private final List<OpenBundle> bundles = new ArrayList<>();
  private final List<Waiting> waiting = new ArrayList<>();
  private long numbersHeld;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Waiting(
      OpenBundle bundle, long time, double single, double @Nullable [] several) {}

  Bundler(Consumer<Bundle> out) {
    this.out = out;
  }

  /** Adds an observation that has numbers. */
  void add(Observation one, Function<Observation, Series> seriesOf) {
    double[] numbers = one.numbers();
    OpenBundle bundle = open.get(one.stream());
    if (bundle == null || !bundle.takes(one)) {
      bundle = new OpenBundle(seriesOf.apply(one), one, bundle);
      open.put(one.stream(), bundle);
      bundles.add(bundle);
    }
    bundle.expect(one.time(), numbers.length);
    numbersHeld += numbers.length;
    waiting.add(new Waiting(bundle, one.time(), numbers[0], numbers.length == 1 ? null : numbers));
  }

  /** Whether what waits takes about as much memory as it should. */
  boolean isFull() {
    return 16 * numbersHeld + 80L * waiting.size() + 400L * bundles.size() > MOST_BYTES;
  }

  void flush() {
    for (Waiting next : waiting) {
      next.bundle().fill(next.time(), next.single(), next.several());
    }
    bundles.forEach(bundle -> out.accept(bundle.close()));
    waiting.clear();
    bundles.clear();
    open.clear();
    numbersHeld = 0;
  }
}
