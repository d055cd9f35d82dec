package io.wasserwatch.detect.incident;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.episode.Profile;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What an alert is about, as far as needed to tell that two streams of a device measure one thing,
 * as memory in bytes and in percent does. Such alerts do not back each other up.
 *
 * @param name the stream's name without its unit or statistic
 * @param change figures of the change that no gain or offset alters; empty unless it is drift
 */
public record Quantity(String name, List<Double> change) {
  private static final Pattern UNIT =
      Pattern.compile(
          "percent(age)?|pct|ratio|rate|bytes|[kmg]i?b|(milli)?cores|seconds|ms|celsius|fahrenheit");
  private static final Pattern STATISTIC =
      Pattern.compile("total|count|sum|avg|mean|median|min|max|p(50|75|90|95|99|999)");

  /** Such as (%) or [Mi]. */
  private static final Pattern BRACKETED_UNIT = Pattern.compile("[(\\[][^\\d)\\]]{1,3}[)\\]]");

  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");

  /** Rounding moves a figure by less than this share. Two sensors' own noise moves one by more. */
  private static final double TOLERANCE = 0.02;

  static Quantity of(Alert alert) {
    int metric = alert.stream().lastIndexOf('/') + 1;
    String words =
        BETWEEN_WORDS
            .splitAsStream(BRACKETED_UNIT.matcher(alert.stream().substring(metric)).replaceAll(" "))
            .map(word -> word.toLowerCase(Locale.ROOT))
            .filter(word -> !word.isEmpty() && !UNIT.matcher(word).matches())
            .filter(word -> !STATISTIC.matcher(word).matches())
            .collect(Collectors.joining(" "));
    Explanation drift = alert.evidence().explanation();
    return new Quantity(
        words.isEmpty() ? alert.stream() : alert.stream().substring(0, metric) + words,
        drift == null ? List.of() : changeOf(drift.baseline(), drift.current()));
  }

  /** The shift, the two spreads and the window's range, as shares of their sum. */
  private static List<Double> changeOf(Profile before, Profile now) {
    double shift = Math.abs(now.level() - before.level());
    double range = Collections.max(now.values()) - Collections.min(now.values());
    double sum = shift + before.spread() + now.spread() + range;
    return sum > 0
        ? List.of(shift / sum, before.spread() / sum, now.spread() / sum, range / sum)
        : List.of();
  }

  boolean isSameAs(Quantity other) {
    return name.equals(other.name)
        || (!change.isEmpty()
            && change.size() == other.change.size()
            && IntStream.range(0, change.size())
                .allMatch(i -> isClose(change.get(i), other.change.get(i))));
  }

  private static boolean isClose(double one, double other) {
    return Math.abs(one - other) <= TOLERANCE * Math.max(one, other) + 1e-9;
  }
}
