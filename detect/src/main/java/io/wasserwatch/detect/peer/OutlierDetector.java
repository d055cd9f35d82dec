package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.function.Metric;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the results of one stream's queries into outlier episodes. */
public record OutlierDetector(OutlierState state, OutlierRule rule, Consumer<Alert> alerts) {

  /** Takes the stream's next query, and the results of all shards that hold any window. */
  public void observe(NeighbourQuery query, List<QueryResult> results) {
    NeighbourDistance nearest =
        Stream.concat(
                Stream.ofNullable(query.found),
                results.stream().flatMap(a -> Stream.ofNullable(a.nearest())))
            .min(query.tolerance.order())
            .orElse(null);
    if (query.stage == NeighbourQuery.Stage.ACCEPTED) {
      accept(query.window(), nearest, rule.metric());
      return;
    }
    boolean hasNeighbour = nearest != null && query.tolerance.admits(nearest);
    // A stream whose neighbours have all stopped, or are late, has not moved away from them.
    boolean proven =
        !hasNeighbour
            && results.stream().allMatch(QueryResult::complete)
            && results.stream().anyMatch(QueryResult::hasFormerNeighbour);
    state.alone = proven ? Math.min(OutlierRule.CONFIRM, state.alone + 1) : 0;
    state.withNeighbour = hasNeighbour ? Math.min(OutlierRule.RECOVER, state.withNeighbour + 1) : 0;
    if (nearest == null) {
      return;
    }
    Metric metric = rule.metric();
    double usual = metric.fromNorm(query.usualNorm);
    Alert.Evidence evidence =
        evidence(
            query.window(), nearest, metric.fromNorm(query.tolerance.of(nearest)), usual, metric);
    String away = Figures.of(evidence.distance()) + " away";
    if (state.episodes.open() == null && state.alone == OutlierRule.CONFIRM) {
      String summary =
          "has left its neighbours: the nearest stream, "
              + nearest.neighbour()
              + ", is "
              + away
              + (usual == 0
                  ? "; one used to be identical"
                  : "; one used to be within " + Figures.of(usual));
      alerts.accept(
          state.episodes.fire(
              Alert.Type.OUTLIER, query.window().series(), null, evidence, summary));
    } else if (state.episodes.open() != null && state.withNeighbour == OutlierRule.RECOVER) {
      String summary = "has a close neighbour again: " + nearest.neighbour() + " is " + away;
      alerts.accept(state.episodes.resolve(Alert.Status.RECOVERED, evidence, summary));
    }
  }

  private void accept(EmbeddedWindow window, @Nullable NeighbourDistance nearest, Metric metric) {
    state.alone = 0;
    state.withNeighbour = 0;
    Alert open = state.episodes.open();
    if (open == null) {
      return;
    }
    if (nearest != null && open.evidence().detail() instanceof Detail.Isolation before) {
      Alert.Evidence evidence =
          evidence(window, nearest, open.evidence().threshold(), before.usualDistance(), metric);
      alerts.accept(
          state.episodes.resolve(
              Alert.Status.REBASELINED, evidence, "its place in the group is learned anew"));
    } else {
      state.episodes.expire(
          window.span().end(), "no other stream is left to compare it with", alerts);
    }
  }

  private static Alert.Evidence evidence(
      EmbeddedWindow window,
      NeighbourDistance nearest,
      double threshold,
      double usual,
      Metric metric) {
    return Alert.Evidence.detailed(
        window.span(),
        metric.toString(),
        metric.fromNorm(nearest.norm()),
        threshold,
        new Detail.Isolation(nearest.neighbour(), usual));
  }
}
