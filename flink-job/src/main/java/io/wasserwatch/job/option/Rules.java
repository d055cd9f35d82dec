package io.wasserwatch.job.option;

import io.wasserwatch.detect.copy.CopyRule;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.job.option.parser.Settings;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds each stream's rules. One instance serves one thread. */
public final class Rules {
  private static final Logger LOG = LoggerFactory.getLogger(Rules.class);

  /** The streams whose rules are remembered, so that no pattern is matched for each reading. */
  private static final int MOST_KNOWN = 50_000;

  private final Settings settings;
  private final Map<String, Known> byStream = new HashMap<>();
  private final Map<BitSet, StreamRules> byScopes = new HashMap<>();
  private final List<StreamRules> variants;

  private record Known(String group, StreamRules rules) {}

  public Rules(Settings settings) {
    this.settings = settings;
    variants = settings.variants().stream().map(StreamRules::new).toList();
  }

  /** Refuses settings that cannot work together, with a {@link UsageException}. */
  public static void check(Settings settings) {
    var unused = new Rules(settings);
  }

  public StreamRules of(String stream, String group) {
    if (variants.size() == 1) {
      return variants.get(0);
    }
    Known known = byStream.get(stream);
    if (known == null || !known.group().equals(group)) {
      if (byStream.size() == MOST_KNOWN) {
        byStream.clear();
      }
      known =
          new Known(
              group,
              byScopes.computeIfAbsent(
                  settings.scopesOf(stream, group), scopes -> under(scopes, stream)));
      byStream.put(stream, known);
    }
    return known.rules();
  }

  /**
   * Each group and each pattern was checked alone, but one's {@code slide} may not fit another's
   * {@code window}. The earlier then gives way, since failing would stop a live job for good.
   */
  private StreamRules under(BitSet scopes, String stream) {
    BitSet kept = (BitSet) scopes.clone();
    while (kept.cardinality() > 1) {
      try {
        return new StreamRules(settings.under(kept));
      } catch (UsageException clash) {
        LOG.warn(
            "The first group or pattern that fits {} is ignored for it: {}",
            Quote.of(stream),
            clash.getMessage());
        kept.clear(kept.nextSetBit(0));
      }
    }
    return new StreamRules(settings.under(kept));
  }

  public StreamRules of(Series series) {
    return of(series.stream(), series.group());
  }

  public CopyRule copies(Series series) {
    return of(series).copies(series);
  }

  public MatchRule match(Series series) {
    return of(series).match(series);
  }

  public SortedMap<String, String> labelsOf(Alert alert) {
    return LabelOptions.of(alert, settings);
  }

  /** Whether the test holds for the general rules, or for those of some group or pattern. */
  public boolean any(Predicate<StreamRules> test) {
    return variants.stream().anyMatch(test);
  }
}
