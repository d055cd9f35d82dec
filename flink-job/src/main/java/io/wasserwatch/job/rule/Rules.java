package io.wasserwatch.job.rule;

import io.wasserwatch.job.option.Settings;
import io.wasserwatch.window.Series;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Finds each stream's rules. One instance serves one thread. */
public final class Rules {
  private final Settings settings;
  private final Map<BitSet, StreamRules> byScopes = new HashMap<>();
  private final List<StreamRules> variants;

  public Rules(Settings settings) {
    this.settings = settings;
    variants = settings.variants().stream().map(StreamRules::new).toList();
  }

  /** Refuses settings that cannot work together, with a {@link UsageException}. */
  public static void check(Settings settings) {
    settings.variants().forEach(StreamRules::new);
  }

  public StreamRules of(String stream, String group) {
    return variants.size() == 1
        ? variants.get(0)
        : byScopes.computeIfAbsent(
            settings.scopesOf(stream, group), scopes -> new StreamRules(settings.under(scopes)));
  }

  public StreamRules of(Series series) {
    return of(series.stream(), series.group());
  }

  /** Whether the test holds for the general rules, or for those of some group or pattern. */
  public boolean any(Predicate<StreamRules> test) {
    return variants.stream().anyMatch(test);
  }
}
