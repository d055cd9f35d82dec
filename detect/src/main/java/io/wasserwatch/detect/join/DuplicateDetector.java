package io.wasserwatch.detect.join;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.window.Span;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns one stream's comparisons with its partners into near-duplicate episodes.
 *
 * @param forgetAfter how long the partner of an open alert may have no window, in milliseconds
 */
record DuplicateDetector(
    DuplicateState state, MatchRule rule, long forgetAfter, Consumer<Alert> alerts) {
  /** Beyond this many, the partners with the shortest streaks are let go. */
  private static final int MOST_STREAKS = 4;

  /**
   * Takes the stream's next window. It is compared with the partner that the search proposes, with
   * those that the window before matched, and with that of the open alert. So a missed hash never
   * ends an episode.
   *
   * @param fleet each stream's windows that may be within the horizon
   */
  void observe(
      EmbeddedWindow own, Optional<String> proposed, Map<String, List<EmbeddedWindow>> fleet) {
    Optional<String> alerted = Optional.ofNullable(state.episodes.open()).map(Alert::match);
    Map<String, Comparison> byPartner = new HashMap<>();
    Stream.of(proposed.stream(), state.streaks.keySet().stream(), alerted.stream())
        .flatMap(some -> some)
        .distinct()
        .filter(partner -> !rule.mutes().mutes(own.stream(), partner))
        .flatMap(partner -> fleet.getOrDefault(partner, List.of()).stream())
        .filter(other -> rule.isWithinHorizon(own, other))
        .map(other -> Comparison.of(own, other, rule))
        .forEach(
            one ->
                byPartner.merge(one.partner(), one, BinaryOperator.minBy(Comparison.BEST_FIRST)));
    List<Comparison> matches =
        byPartner.values().stream()
            .filter(Comparison::isMatch)
            .sorted(Comparison.BEST_FIRST)
            .toList();
    countStreaks(matches);
    alerted.ifPresent(partner -> follow(own, partner, byPartner.get(partner)));
    int needed = own.window().series().spec().run(rule.confirm());
    if (state.episodes.open() == null) {
      matches.stream()
          .filter(match -> streakOf(match) >= needed)
          .findFirst()
          .ifPresent(match -> alerts.accept(fire(match)));
    }
  }

  private void countStreaks(List<Comparison> matches) {
    Map<String, Integer> next =
        matches.stream()
            .sorted(Comparator.comparingInt(match -> -streakOf(match)))
            .limit(MOST_STREAKS)
            .collect(
                Collectors.toMap(
                    Comparison::partner,
                    match -> Math.min(Integer.MAX_VALUE - 1, streakOf(match) + 1)));
    state.streaks.clear();
    state.streaks.putAll(next);
  }

  private int streakOf(Comparison match) {
    return state.streaks.getOrDefault(match.partner(), 0);
  }

  private void follow(EmbeddedWindow own, String partner, @Nullable Comparison comparison) {
    long time = own.span().end();
    // Muted partners are never proposed, but one may have been before a restore.
    if (rule.mutes().mutes(own.stream(), partner)) {
      state.episodes.expire(time, "the pair with " + partner + " is muted now", alerts);
    } else if (comparison != null) {
      state.lastCompared = time;
      state.outsideInARow =
          comparison.verdict() == Comparison.Verdict.OUTSIDE ? state.outsideInARow + 1 : 0;
      if (state.outsideInARow >= own.window().series().spec().run(2)) {
        String summary = "no longer looks like " + partner + ": " + apart(comparison);
        alerts.accept(state.episodes.resolve(Alert.Status.DIVERGED, evidence(comparison), summary));
      }
    } else if (time - state.lastCompared >= forgetAfter) {
      state.episodes.expire(time, partner + " has had no window to compare for too long", alerts);
    }
  }

  private Alert fire(Comparison comparison) {
    state.outsideInARow = 0;
    state.lastCompared = comparison.own().span().end();
    String lasting = rule.confirm() > 1 ? " for " + rule.confirm() + " windows in a row" : "";
    String summary =
        "looks the same as "
            + comparison.partner()
            + lasting
            + ": "
            + apart(comparison)
            + when(comparison)
            + byChance(comparison);
    return state.episodes.fire(
        Alert.Type.NEAR_DUPLICATE,
        comparison.own().window().series(),
        comparison.partner(),
        evidence(comparison),
        summary);
  }

  private static String when(Comparison comparison) {
    Span own = comparison.own().span();
    Span other = comparison.other().span();
    if (own.start() == other.start() && own.end() == other.end()) {
      return "; both had this data " + TimePhrases.during(own);
    }
    return "; this stream had the data "
        + TimePhrases.during(own)
        + ", and "
        + comparison.partner()
        + " "
        + TimePhrases.during(other);
  }

  private String byChance(Comparison comparison) {
    return comparison.verdict() == Comparison.Verdict.CHANCE
        ? "; this could be chance, as independent sensors of one kind differ by about "
            + Figures.of(comparison.chance(rule.metric()))
            + " in windows this large: use --radius auto, or groups"
        : "";
  }

  private String apart(Comparison comparison) {
    if (comparison.distance() == 0) {
      return "identical";
    }
    double share =
        comparison.distance() / Math.min(comparison.own().spread(), comparison.other().spread());
    return rule.metric().isCosine() || !Double.isFinite(share)
        ? "distance " + Figures.of(comparison.distance())
        : "they differ by "
            + Figures.of(comparison.distance())
            + ", "
            + Figures.percent(share)
            + " of the spread";
  }

  private Alert.Evidence evidence(Comparison comparison) {
    return Alert.Evidence.detailed(
        comparison.own().span(),
        rule.metric().toString(),
        comparison.distance(),
        comparison.threshold(),
        new Detail.Likeness(
            comparison.other().span(),
            comparison.chance(rule.metric()),
            comparison.verdict() == Comparison.Verdict.CHANCE));
  }
}
