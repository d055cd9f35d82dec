package io.wasserwatch.detect.join;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.embedding.Cells;
import io.wasserwatch.function.QuantileFunction;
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
    Fleet crowd = new Fleet(rule(new Mutes(List.of(endingIn("/spare")), List.of())));
    IntStream.range(0, 2000).forEach(i -> crowd.add(Fleet.window(i + "/spare", 0, feed)));
    assertThat(crowd.alerts()).isEmpty();
    assertThat(crowd.measured).isZero();
  }

  @Test
  void mutingAPairEndsItsOpenAlert() {
    Fleet fleet = new Fleet(rule(Fleet.NO_MUTES));
    for (int minute = 0; minute < 3; minute++) {
      fleet.add("a/spare", minute, 1, 2, 3, 4, 5);
      fleet.add("b/spare", minute, 1, 2, 3, 4, 5);
      fleet.alerts();
      fleet.rule = rule(new Mutes(List.of(endingIn("/spare")), List.of()));
    }
    assertThat(fleet.alerts())
        .extracting(Alert::status)
        .containsExactly(Alert.Status.FIRING, Alert.Status.EXPIRED);
  }
}
