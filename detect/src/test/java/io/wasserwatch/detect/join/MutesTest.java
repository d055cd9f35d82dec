package io.wasserwatch.detect.join;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.embedding.Cells;
import io.wasserwatch.function.QuantileFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MutesTest {
  private final Random random = new Random(6);

  private static Mutes.NamePattern endingIn(String suffix) {
    return name ->
        name.endsWith(suffix)
            ? Optional.of(List.of(name.substring(0, name.length() - suffix.length())))
            : Optional.empty();
  }

  private static MatchRule rule(Mutes mutes) {
    return new MatchRule(Fleet.W2, Cells.of(Fleet.W2, 64), Fleet.FIVE_PERCENT, 0.99, 1, 0, mutes);
  }

  private List<String> matchesAmongCopies(Mutes mutes, String... streams) {
    Fleet fleet = new Fleet(rule(mutes));
    double[] feed = Fleet.normal(random, 50, 0, 1);
    Arrays.stream(streams).forEach(stream -> fleet.add(stream, 0, feed));
    return fleet.alerts().stream().map(alert -> alert.stream() + " " + alert.match()).toList();
  }

  @Test
  void aMutedPartnerDoesNotHideARealOne() {
    Mutes set = new Mutes(List.of(endingIn("/spare")), List.of());
    assertThat(matchesAmongCopies(set, "a/spare", "b/spare", "c", "d/spare"))
        .containsExactly("c a/spare", "d/spare c");
  }

  @Test
  void aPairIsMutedOnlyWhereItsWildcardsAgree() {
    Mutes pair =
        new Mutes(List.of(), List.of(new Mutes.Pair(endingIn("/primary"), endingIn("/backup"))));
    assertThat(matchesAmongCopies(pair, "a/backup", "a/primary", "b/primary"))
        .containsExactly("b/primary a/backup");
  }

  @Test
  void aMutedCrowdCostsAFewCandidatesForEachMember() {
    QuantileFunction feed = QuantileFunction.of(Fleet.normal(random, 50, 0, 1));
    List<Window> crowd =
        IntStream.range(0, 2000).mapToObj(i -> Fleet.window(i + "/spare", 0, feed)).toList();
    MatchRule rule = rule(new Mutes(List.of(endingIn("/spare")), List.of()));
    List<Comparison> found = new ArrayList<>();
    SimilarityJoin.Effort effort =
        SimilarityJoin.run(
            Fleet.embedded(crowd, rule),
            Route.unbounded(0),
            1,
            rule,
            (window, match) -> found.add(match));
    assertThat(found).isEmpty();
    assertThat(effort.measured()).isLessThan(5 * 2000);
  }

  @Test
  void mutingAPairEndsItsOpenAlert() {
    EmbeddedWindow own =
        EmbeddedWindow.of(Fleet.window("b/spare", 0, QuantileFunction.of(1, 2, 3, 4, 5)), Fleet.W2);
    EmbeddedWindow partner =
        EmbeddedWindow.of(Fleet.window("a/spare", 0, own.function()), Fleet.W2);
    DuplicateState state = new DuplicateState();
    WatchList list = new WatchList();
    List<Alert> alerts = new ArrayList<>();
    Mutes muted = new Mutes(List.of(endingIn("/spare")), List.of());
    for (Mutes mutes : List.of(new Mutes(List.of(), List.of()), muted, muted)) {
      List<Comparison> found =
          Comparison.between(own, List.of(partner), rule(mutes)).stream().toList();
      new DuplicateDetector(state, rule(mutes), Long.MAX_VALUE, alerts::add)
          .observe(list.next(ComparisonRequest.of(own), "a/spare", rule(mutes)), found);
    }
    assertThat(alerts)
        .extracting(Alert::status)
        .containsExactly(Alert.Status.FIRING, Alert.Status.EXPIRED);
  }
}
