package io.wasserwatch.detect.join;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * Finds the streams of one group that are within a fixed radius of another, and keeps what is known
 * of those. The result does not depend on the order of the windows.
 */
public final class SimilarityJoin {
  private final SortedMap<String, Matched> byStream = new TreeMap<>();

  /** A stream that has matched another, and the time at which it is forgotten. */
  public record Matched(DuplicateState state, long expiry) {}

  /** A stream's settings. */
  public interface StreamSettings {
    MatchRule rule(Series series);

    /** For how long a stream or its partner may have no window, in milliseconds. */
    long forgetAfter(Series series);
  }

  /**
   * The work that a join took.
   *
   * @param tooPlain the windows with too few distinct values to match anything
   * @param measured the pairs whose exact distance the search worked out
   */
  public record Effort(long windows, long tooPlain, long measured) {}

  /** The streams by name. The caller may add and remove some. */
  public SortedMap<String, Matched> streams() {
    return byStream;
  }

  /** Only the windows of a group that agree in all of this are compared. */
  public static List<Object> kindOf(Series series, MatchRule rule) {
    return List.of(
        series.spec().unit(), series.spec().length(), rule.metric(), rule.radius(), rule.horizon());
  }

  /**
   * Judges the windows that are {@linkplain MatchRule#dueAt due} at a time.
   *
   * @param windows of one kind, from that time and the slots around it
   */
  public Effort observe(
      long time, List<Window> windows, StreamSettings settings, Consumer<Alert> alerts) {
    // The search goes by the options of the first name, whatever the order of arrival.
    MatchRule rule =
        settings.rule(Collections.min(windows, Comparator.comparing(Window::stream)).series());
    List<EmbeddedWindow> all =
        windows.stream().map(window -> EmbeddedWindow.of(window, rule.metric())).toList();
    Predicate<EmbeddedWindow> isDue = one -> rule.dueAt(one.window().closesAt()) == time;
    IdentityHashMap<EmbeddedWindow, String> proposals = new IdentityHashMap<>();
    long measured = 0;
    for (List<EmbeddedWindow> range :
        byRangeOfMeans(all.stream().filter(rule::canMatch).toList(), rule)) {
      measured += range.size() == 1 ? 0 : new PartnerSearch(range, rule).run(isDue, proposals::put);
    }
    Map<String, List<EmbeddedWindow>> fleet =
        all.stream().collect(Collectors.groupingBy(EmbeddedWindow::stream));
    // After an upgrade a window may have come twice, and counts once.
    Set<EmbeddedWindow> due = new TreeSet<>(EmbeddedWindow.BY_NAME_AND_STEP);
    all.stream().filter(isDue).forEach(due::add);
    for (EmbeddedWindow own : due) {
      Matched known = byStream.get(own.stream());
      Optional<String> proposed = Optional.ofNullable(proposals.get(own));
      if (known != null || proposed.isPresent()) {
        Series series = own.window().series();
        DuplicateState state = known == null ? new DuplicateState() : known.state();
        long forgetAfter = settings.forgetAfter(series);
        new DuplicateDetector(state, settings.rule(series), forgetAfter, alerts)
            .observe(own, proposed, fleet);
        long untilNextWindow =
            series.spec().unit() == WindowSpec.Unit.TIME ? series.spec().slide() : 0;
        byStream.put(own.stream(), new Matched(state, time + untilNextWindow + forgetAfter));
      }
    }
    return new Effort(
        due.size(), due.stream().filter(one -> !rule.canMatch(one)).count(), measured);
  }

  /**
   * Splits the windows wherever their means leave a gap that no match spans. For p ≥ 1, two means
   * differ by at most the distance.
   */
  private static List<List<EmbeddedWindow>> byRangeOfMeans(
      List<EmbeddedWindow> windows, MatchRule rule) {
    ToDoubleFunction<EmbeddedWindow> reach =
        one -> rule.metric().p() < 1 ? Double.MAX_VALUE : rule.threshold(one, one);
    List<List<EmbeddedWindow>> ranges = new ArrayList<>();
    double rangeEnd = Double.NEGATIVE_INFINITY;
    for (EmbeddedWindow next :
        windows.stream()
            .sorted(Comparator.comparingDouble(one -> one.mean() - reach.applyAsDouble(one)))
            .toList()) {
      if (next.mean() - reach.applyAsDouble(next) > rangeEnd) {
        ranges.add(new ArrayList<>());
      }
      ranges.get(ranges.size() - 1).add(next);
      rangeEnd = Math.max(rangeEnd, next.mean() + reach.applyAsDouble(next));
    }
    return ranges;
  }

  /** Forgets the streams that have expired by a time, and ends their alerts. */
  public void forget(long time, Consumer<Alert> alerts) {
    Predicate<Matched> isGone = one -> one.expiry() <= time;
    byStream.values().stream()
        .filter(isGone)
        .forEach(gone -> gone.state().episodes.forget(gone.expiry(), alerts));
    byStream.values().removeIf(isGone);
  }
}
