package io.wasserwatch.detect.join;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.QuantileFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Streams are scripts with a letter a minute: equal letters match, "-" is idle, " " is no window.
 */
class DuplicateDetectorTest {
  @Test
  void itTakesTwoWindowsInARowToFireAndTwoToDiverge() {
    assertThat(story(2, "aaaaaaaaaaaa", "axaaxaxxaaxx"))
        .containsExactly(
            "3 firing s1~s0", "7 diverged s1~s0", "9 firing s1~s0", "11 diverged s1~s0");
  }

  @Test
  void theWindowsInARowMustMatchTheSameStream() {
    assertThat(story(2, "aaaaaa", "bbbbbb", "ababab")).isEmpty();
  }

  @Test
  void anOpenAlertKeepsItsPartnerAndThenMovesOn() {
    assertThat(story(2, "xxaaaaaa", "aaaaayyy", "aaaaaaaa"))
        .containsSubsequence("1 firing s2~s1", "6 diverged s2~s1", "6 firing s2~s0")
        .filteredOn(line -> line.contains("s2~"))
        .hasSize(3);
  }

  @Test
  void copiesThatIdleTogetherHaveNotDiverged() {
    assertThat(story(2, "--aa---aa---", "--aa---aa-bb"))
        .containsExactly("3 firing s1~s0", "11 diverged s1~s0");
  }

  @Test
  void aPartnerThatFallsSilentExpiresTheAlert() {
    assertThat(story(2, "aaa", "a".repeat(20)))
        .containsExactly("1 firing s1~s0", "12 expired s1~s0");
  }

  @Test
  void passingMatchesDoNotMakeALastingOneFlap() {
    List<String> scripts = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      scripts.add(" ".repeat(i + 1) + "a");
    }
    scripts.add("aaaaaaaaaaxx");
    scripts.add("aaaaaaaaaaaa");
    assertThat(story(1, scripts.toArray(String[]::new)))
        .filteredOn(line -> line.contains("s7~"))
        .containsExactly("0 firing s7~s6", "11 diverged s7~s6");
  }

  @Test
  void anAlertFollowsItsPartnerHoweverManyOthersMatchMeanwhile() {
    assertThat(story(1, " a", "  a", "   a", "    a", "a     xx", "aaaaaaaa"))
        .containsExactly("0 firing s5~s4", "7 diverged s5~s4");
  }

  @Test
  void aMissedHashDoesNotEndAnEpisodeButBeingForgottenDoes() {
    MatchRule rule = Fleet.rule(Fleet.W2, Fleet.FIVE_PERCENT, 2, 0);

    DuplicateState state = new DuplicateState();
    List<Alert> alerts = new ArrayList<>();
    for (int minute = 0; minute < 9; minute++) {
      EmbeddedWindow other = EmbeddedWindow.of(Fleet.window("a", minute, function('a')), Fleet.W2);
      new DuplicateDetector(state, rule, Long.MAX_VALUE, alerts::add)
          .observe(
              EmbeddedWindow.of(Fleet.window("b", minute, function('a')), Fleet.W2),
              minute < 1 ? Optional.of("a") : Optional.empty(),
              Map.of("a", List.of(other)));
    }
    state.episodes.forget(99 * Fleet.MINUTE, alerts::add);
    assertThat(lines(alerts)).containsExactly("1 firing b~a", "99 expired b~a");
    assertThat(alerts.get(0).summary())
        .isEqualTo(
            "looks the same as a for 2 windows in a row: identical; both had this data at 1970-01-01 00:01");
    assertThat(alerts.get(1).id()).isEqualTo(alerts.get(0).id());
  }

  @Test
  void slidingWindowsConfirmAndDivergeByWholeLengths() {
    WindowSpec spec = new WindowSpec(WindowSpec.Unit.TIME, 3 * Fleet.MINUTE, Fleet.MINUTE);
    assertThat(story(spec, 2, "aaaaaaaaaaaaaaaa", "aaaxaaaaxxxaxxxx"))
        .containsExactly("7 firing s1~s0", "15 diverged s1~s0");
  }

  private static List<String> story(int confirm, String... scripts) {
    return story(WindowSpec.RECORD, confirm, scripts);
  }

  private static List<String> story(WindowSpec spec, int confirm, String... scripts) {
    Fleet fleet = new Fleet(Fleet.rule(Fleet.W2, Fleet.FIVE_PERCENT, confirm, 0));
    for (int i = 0; i < scripts.length; i++) {
      for (int minute = 0; minute < scripts[i].length(); minute++) {
        char letter = scripts[i].charAt(minute);
        if (letter != ' ') {
          Span span = new Span(minute * Fleet.MINUTE, minute * Fleet.MINUTE, 5);
          fleet.add(new Window(new Series("s" + i, "", spec), minute, span, function(letter)));
        }
      }
    }
    return lines(fleet.alerts(10 * Fleet.MINUTE));
  }

  private static QuantileFunction function(char letter) {
    return letter == '-'
        ? QuantileFunction.of(0)
        : QuantileFunction.of(IntStream.range(letter, letter + 5).asDoubleStream().toArray());
  }

  private static List<String> lines(List<Alert> alerts) {
    return alerts.stream()
        .map(
            a ->
                a.time() / Fleet.MINUTE
                    + " "
                    + a.status().label()
                    + " "
                    + a.stream()
                    + "~"
                    + a.match())
        .toList();
  }
}
