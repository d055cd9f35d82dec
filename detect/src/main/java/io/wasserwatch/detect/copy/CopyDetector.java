package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.join.Chance;
import io.wasserwatch.detect.join.Names;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Follows one stream's pairs, and turns their evidence into near-duplicate episodes.
 *
 * @param forgetAfter how long a leader may have no window to compare, in milliseconds
 */
public record CopyDetector(
    CopyState state, Series series, CopyRule rule, long forgetAfter, Consumer<Alert> alerts) {
  private static final int MOST_PAIRS = 4;

  /** A pair that has disagreed in this many windows in a row is dropped until it meets again. */
  static final int MISSES_TO_DROP = 8;

  /** The stream has met a leader in a bucket. */
  public record Meeting(Shingle follower, Shingle leader) {}

  /** A window of the stream or of a leader, and whether its subscription ends with it. */
  public record Delivery(Shingle window, boolean isLast) {}

  /** Takes what has come at one time, in any order. */
  public void observe(List<Meeting> meetings, List<Delivery> deliveries) {
    meetings.stream()
        .sorted(
            Comparator.comparing((Meeting one) -> one.leader().stream(), Names.ORDER)
                .thenComparingLong(one -> one.follower().last().step())
                .thenComparingLong(one -> one.leader().last().step()))
        .forEach(
            meeting ->
                pairWith(meeting.leader().stream()).meet(meeting.follower(), meeting.leader()));
    List<Delivery> inOrder =
        deliveries.stream()
            .sorted(Comparator.comparingLong(one -> one.window().last().step()))
            .toList();
    state.pairs.sort(Comparator.comparing(pair -> pair.leader, Names.ORDER));
    for (Pair pair : List.copyOf(state.pairs)) {
      boolean hasEnded = false;
      for (Delivery delivery : inOrder) {
        if (delivery.window().stream().equals(series.stream())) {
          pair.takeOwn(delivery.window());
          hasEnded |= delivery.isLast();
        } else if (delivery.window().stream().equals(pair.leader)) {
          pair.takeOther(delivery.window());
          hasEnded |= delivery.isLast();
        }
      }
      follow(pair);
      if (!rule.allows(series.stream(), pair.leader, pair.rescaling())) {
        drop(pair, "the pair with " + pair.leader + " is muted now");
      } else if (hasEnded || pair.misses >= MISSES_TO_DROP) {
        drop(pair, "it has long had no window like one of " + pair.leader);
      } else if (pair.lastEnd > pair.comparedAt && pair.lastEnd - pair.comparedAt >= forgetAfter) {
        drop(pair, pair.leader + " has had no window to compare for too long");
      }
    }
  }

  private Pair pairWith(String leader) {
    for (Pair pair : state.pairs) {
      if (pair.leader.equals(leader)) {
        return pair;
      }
    }
    if (state.pairs.size() == MOST_PAIRS) {
      state.pairs.remove(
          Collections.min(
              state.pairs,
              Comparator.comparing(this::isAlerted).thenComparingDouble(pair -> pair.nats)));
    }
    Pair pair = new Pair(leader);
    state.pairs.add(pair);
    return pair;
  }

  private void follow(Pair pair) {
    Pair.Weighed agreed = null;
    for (Optional<Pair.Weighed> next = pair.next(rule.horizon());
        next.isPresent();
        next = pair.next(rule.horizon())) {
      Pair.Weighed found = next.get();
      agreed = found.nats() > 0 ? found : found.nats() == 0 ? agreed : null;
      if (pair.hasDiverged(rule, found.own())) {
        if (isAlerted(pair)) {
          Alert.Evidence evidence = evidence(pair, found);
          alerts.accept(
              state.episodes.resolve(
                  Alert.Status.DIVERGED,
                  evidence,
                  "no longer carries the feed of "
                      + pair.leader
                      + ": they differ by "
                      + Figures.of(evidence.distance())));
        }
        pair.forgetEvidence();
      }
    }
    if (agreed != null
        && state.episodes.open() == null
        && pair.isCopy(rule, agreed.own())
        && rule.allows(series.stream(), pair.leader, pair.rescaling())) {
      Alert.Evidence evidence = evidence(pair, agreed);
      alerts.accept(
          state.episodes.fire(
              Alert.Type.NEAR_DUPLICATE,
              series,
              pair.leader,
              evidence,
              describe(pair, agreed, evidence.distance())));
    }
  }

  private void drop(Pair pair, String why) {
    if (isAlerted(pair)) {
      state.episodes.expire(pair.lastEnd, why, alerts);
    }
    state.pairs.remove(pair);
  }

  private boolean isAlerted(Pair pair) {
    Alert open = state.episodes.open();
    return open != null && pair.leader.equals(open.match());
  }

  private Alert.Evidence evidence(Pair pair, Pair.Weighed found) {
    Rescaling rescaling = pair.rescaling();
    Metric metric = rule.metric();
    boolean areReduced = found.own().isReduced() || found.other().isReduced();
    UnitFunction own = (areReduced ? found.own().reduced() : found.own()).function();
    UnitFunction other =
        rescaling.of((areReduced ? found.other().reduced() : found.other()).function());
    double distance =
        metric.canMeasure(own) && metric.canMeasure(other) ? metric.distance(own, other) : 0;
    double radius = Evidence.copyRadius(found.own(), pair.ownTraits);
    double chance =
        own instanceof QuantileFunction sample
            ? Chance.distance(
                sample, found.own().span().samples(), found.other().span().samples(), metric.p())
            : 0;
    return Alert.Evidence.detailed(
        found.own().span(),
        metric.toString(),
        distance,
        found.nats() > 0 ? Math.max(distance, radius) : Math.min(distance, radius),
        new Detail.Copy(
            found.other().span(), chance, rescaling.gain(), rescaling.offset(), pair.since));
  }

  private static String describe(Pair pair, Pair.Weighed latest, double distance) {
    long missing = latest.other().span().samples() - latest.own().span().samples();
    String how;
    if (!pair.rescaling().isNone()) {
      how = "its values are those " + pair.rescaling().describe(latest.own());
    } else if (missing != 0 && !latest.own().isCurve()) {
      how = "the same values, with some missing " + (missing > 0 ? "here" : "there");
    } else {
      how = distance == 0 ? "identical" : "they differ by " + Figures.of(distance);
    }
    String when =
        pair.lag == 0
            ? ""
            : ", "
                + TimePhrases.duration(Math.abs(pair.lag))
                + (pair.lag > 0 ? " later" : " earlier");
    return "carries the same feed as "
        + pair.leader
        + when
        + ", since "
        + TimePhrases.moment(pair.since)
        + ": "
        + how;
  }
}
