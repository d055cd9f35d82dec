package io.wasserwatch.job.source;

import io.wasserwatch.job.format.Observation;
import io.wasserwatch.job.metric.Count;
import io.wasserwatch.job.metric.Meters;
import io.wasserwatch.job.rule.Rules;
import io.wasserwatch.window.Series;
import io.wasserwatch.window.WindowSpec;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers observations into one open bundle for each stream. */
final class Bundler {
  /** The window of readings on Kafka, unless an option sets one. */
  static final WindowSpec USUAL_WINDOW = WindowSpec.ofMillis(Duration.ofMinutes(1).toMillis());

  /** Numbers in one bundle, unless a single record has more. */
  private static final int LONGEST = 8_192;

  private static final long MOST_BYTES = 16 << 20;

  private final Rules rules;
  private final Meters meters;
  private final BiPredicate<OpenBundle, Observation> belongs;
  private final Consumer<OpenBundle> full;
  private final Map<String, OpenBundle> open = new HashMap<>();
  private long held;

  /**
   * Starts empty.
   *
   * @param belongs whether an observation may join its stream's open bundle
   */
  Bundler(
      Rules rules,
      Meters meters,
      BiPredicate<OpenBundle, Observation> belongs,
      Consumer<OpenBundle> full) {
    this.rules = rules;
    this.meters = meters;
    this.belongs = belongs;
    this.full = full;
  }

  /** Adds an observation, and returns its bundle. Null if all of its values are missing. */
  @Nullable OpenBundle add(Observation observation, WindowSpec suggested) {
    if (observation.missing() > 0) {
      meters.add(Count.MISSING_VALUES, observation.missing());
    }
    if (observation.numbers().length == 0) {
      return null;
    }
    String stream = observation.stream();
    WindowSpec spec = rules.of(stream, observation.group()).window(observation.kind(), suggested);
    OpenBundle bundle = open.get(stream);
    if (bundle == null || !fits(observation, spec, bundle)) {
      if (bundle != null) {
        held -= bundle.length();
        full.accept(bundle);
      }
      bundle =
          new OpenBundle(new Series(stream, observation.group(), spec), observation.kind().form());
      open.put(stream, bundle);
    }
    bundle.add(observation);
    held += observation.numbers().length;
    return bundle;
  }

  private boolean fits(Observation observation, WindowSpec spec, OpenBundle bundle) {
    return bundle.length() + observation.numbers().length <= LONGEST
        && bundle.form() == observation.kind().form()
        && bundle.series().spec().equals(spec)
        && bundle.series().group().equals(observation.group())
        && belongs.test(bundle, observation);
  }

  /** Whether the open bundles take about as much memory as they should. */
  boolean isFull() {
    return 32 * held + 400L * open.size() > MOST_BYTES;
  }

  void flush() {
    open.values().forEach(full);
    open.clear();
    held = 0;
  }
}
