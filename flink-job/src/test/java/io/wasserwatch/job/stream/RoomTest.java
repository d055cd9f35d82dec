package io.wasserwatch.job.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Provenance;
import io.wasserwatch.job.operator.Harness;
import io.wasserwatch.job.option.WindowOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A job with room for ten streams. */
class RoomTest {
  private static Harness<Bundle, Alert> harness() throws Exception {
    Settings settings = Settings.DEFAULTS.with(WindowOptions.MAX_STREAMS, "10");
    return new Harness<>(
        () -> new WindowOperator(settings, false, Scoring.ON, History.read(settings)),
        bundle -> bundle.series().key(),
        Serializers.ALERT);
  }

  private static List<Bundle> readings(String prefix, int streams, long time) {
    return IntStream.range(0, streams)
        .mapToObj(
            i ->
                new Bundle(
                    new Series(prefix + i, "", WindowSpec.ofMillis(60_000)),
                    new long[] {time},
                    new long[] {1},
                    new double[] {i},
                    new Provenance("readings", 0, new long[1], new long[] {time}, Map.of())))
        .toList();
  }

  @Test
  void aFloodOfNamesTakesOnlyTheRoomThatIsLeftAndKnownStreamsGoOn() throws Exception {
    try (Harness<Bundle, Alert> job = harness()) {
      job.take(readings("pump", 5, 0)).take(readings("pump", 5, 1));
      for (int round = 2; round < 6; round++) {
        job.take(readings("request-" + round + "-", 1_000, round)).take(readings("pump", 5, round));
        assertThat(job.drain(SideOutputs.REFUSED)).isEmpty();
        assertThat(job.drain(SideOutputs.NOTICES))
            .hasSize(2)
            .allMatch(line -> line.contains("--stream-field"));
        job.restart();
      }
      // Windows, the two parts of a baseline and a timer for each.
      assertThat(job.held()).isEqualTo(4 * 10);
      job.take(readings("pump", 5, 60_000)).until(60_000);
      assertThat(job.drain(SideOutputs.SCORES))
          .extracting(score -> score.window().samples())
          .containsExactly(6L, 6L, 6L, 6L, 6L);
    }
  }

  @Test
  void itWarnsBeforeItIsFullAndThenRefusesNewNames() throws Exception {
    try (Harness<Bundle, Alert> job = harness()) {
      job.take(readings("pump", 9, 0));
      assertThat(job.drain(SideOutputs.NOTICES)).singleElement().asString().contains("nearly full");
      job.take(readings("pump", 10, 1)).take(readings("pump", 10, 2)).take(readings("new", 1, 3));
      assertThat(job.drain(SideOutputs.REFUSED))
          .singleElement()
          .satisfies(
              letter -> assertThat(letter.reason()).contains("no room", "new0", "--stream-field"));
    }
  }

  @Test
  void aFleetThatIsTooLargeAndReportsInTurnFillsTheRoomWithStreamsThatStay() throws Exception {
    try (Harness<Bundle, Alert> job = harness()) {
      for (int second = 0; second < 600; second++) {
        job.take(readings("pump", 12, 1_000L * second));
      }
      job.until(600_000);
      assertThat(job.drain(SideOutputs.SCORES))
          .filteredOn(score -> score.window().end() == 600_000)
          .hasSizeBetween(9, 10);
    }
  }
}
