package io.wasserwatch.detect.join;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.window.Span;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Turns one stream's comparisons with its partners into near-duplicate episodes.
 *
 * @param forgetAfter how long the partner of an open alert may have no window, in milliseconds
 */
public record DuplicateDetector(
    DuplicateState state, MatchRule rule, long forgetAfter, Consumer<Alert> alerts) {
  /**
   * Takes the stream's next window.
   *
   * @param comparisons those of this window, for each partner that had a window within the horizon
   */
  public void observe(ComparisonRequest request, List<Comparison> comparisons) {
    Map<String, Comparison> byPartner = new HashMap<>();
    comparisons.stream()
        .filter(c -> c.step() == request.step() && !isMuted(request, c.partner()))
        .forEach(c -> byPartner.put(c.partner(), c));
    countStreaks(request, byPartner);
    Alert open = state.episodes.open();
    if (open != null) {
      followPartner(request, requireNonNull(open.match()), byPartner);
    }
    if (state.episodes.open() == null) {
      request.watched().stream()
          .filter(watched -> watched.held() && state.streaks.containsKey(watched.partner()))
          .map(watched -> requireNonNull(byPartner.get(watched.partner())))
          .filter(
              match ->
                  state.streaks.getOrDefault(match.partner(), 0)
                      >= request.series().spec().run(rule.confirm()))
          .min(Comparison.BEST_FIRST)
          .ifPresent(match -> alerts.accept(fire(request, match)));
    }
  }

  private void countStreaks(ComparisonRequest request, Map<String, Comparison> byPartner) {
    Map<String, Integer> next = new TreeMap<>(Names.ORDER);
    for (ComparisonRequest.Watched watched : request.watched()) {
      Comparison comparison = byPartner.get(watched.partner());
      if (comparison != null && comparison.verdict().isMatch()) {
        int before = watched.isNew() ? 0 : state.streaks.getOrDefault(watched.partner(), 0);
        next.put(watched.partner(), Math.min(Integer.MAX_VALUE - 1, before + 1));
      }
    }
    state.streaks = next;
  }

  private void followPartner(
      ComparisonRequest request, String partner, Map<String, Comparison> byPartner) {
    long time = request.span().end();
    Comparison comparison = byPartner.get(partner);
    if (isMuted(request, partner)) {
      state.episodes.expire(time, "the pair with " + partner + " is muted now", alerts);
    } else if (request.watched().stream().noneMatch(watched -> watched.partner().equals(partner))) {
      // Other matches crowded the partner off the list. While they last, the episode does too.
      state.outsideInARow = state.streaks.isEmpty() ? state.outsideInARow + 1 : 0;
      if (state.outsideInARow >= request.series().spec().run(2)) {
        state.episodes.expire(
            time, "the matches that took the place of " + partner + " ended", alerts);
      }
    } else if (comparison == null) {
      if (time - state.lastCompared >= forgetAfter) {
        state.episodes.expire(time, partner + " has had no window to compare for too long", alerts);
      }
    } else {
      state.lastCompared = time;
      state.outsideInARow =
          comparison.verdict() == Comparison.Verdict.OUTSIDE ? state.outsideInARow + 1 : 0;
      if (state.outsideInARow >= request.series().spec().run(2)) {
        String summary = "no longer looks like " + partner + ": " + apart(comparison);
        alerts.accept(
            state.episodes.resolve(Alert.Status.DIVERGED, evidence(request, comparison), summary));
      }
    }
  }

  /** Muted partners are never proposed, but one may have been before a restore. */
  private boolean isMuted(ComparisonRequest request, String partner) {
    return rule.mutes().mutes(request.series().stream(), partner);
  }

  private Alert fire(ComparisonRequest request, Comparison comparison) {
    state.outsideInARow = 0;
    state.lastCompared = request.span().end();
    String lasting = rule.confirm() > 1 ? " for " + rule.confirm() + " windows in a row" : "";
    String summary =
        "looks the same as "
            + comparison.partner()
            + lasting
            + ": "
            + apart(comparison)
            + when(request.span(), comparison)
            + byChance(comparison);
    return state.episodes.fire(
        Alert.Type.NEAR_DUPLICATE,
        request.series(),
        comparison.partner(),
        evidence(request, comparison),
        summary);
  }

  private static String when(Span own, Comparison comparison) {
    Span other = comparison.partnerWindow();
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

  private static String byChance(Comparison comparison) {
    return comparison.verdict() == Comparison.Verdict.CHANCE
        ? "; this could be chance, as independent sensors of one kind differ by about "
            + Figures.of(comparison.chance())
            + " in windows this large: use --radius auto, or groups"
        : "";
  }

  private String apart(Comparison comparison) {
    if (comparison.distance() == 0) {
      return "identical";
    }
    double share = comparison.distance() / comparison.spread();
    return rule.metric().isCosine() || !Double.isFinite(share)
        ? "distance " + Figures.of(comparison.distance())
        : "they differ by "
            + Figures.of(comparison.distance())
            + ", "
            + Figures.percent(share)
            + " of the spread";
  }

  private Alert.Evidence evidence(ComparisonRequest request, Comparison comparison) {
    return Alert.Evidence.detailed(
        request.span(),
        rule.metric().toString(),
        comparison.distance(),
        comparison.threshold(),
        new Detail.Likeness(
            comparison.partnerWindow(),
            comparison.chance(),
            comparison.verdict() == Comparison.Verdict.CHANCE));
  }
}
