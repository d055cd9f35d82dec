package io.wasserwatch.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.SmallFleet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class IncidentsRunTest {
  @Test
  void anOutageIsOneEntryAndOnlyTheWorstIncidentsArePrinted() {
    Random random = new Random(2);
    List<String> lines = new ArrayList<>();
    for (int minute = 0; minute < 90; minute++) {
      for (int i = 0; i < 42; i++) {
        int start = i < 40 ? 60 : 20 * (i - 39);
        double level = 100 * i + (minute >= start && minute < start + 10 ? 8 : 0);
        lines.add(
            SmallFleet.batch(
                "site/meter-" + i + "/flow",
                minute,
                DoubleStream.generate(() -> level + random.nextGaussian()).limit(100).toArray()));
      }
    }
    Outcome outcome =
        Outcome.withInput(String.join("\n", lines), "run", "-", "--output", "text", "--top", 1);
    assertThat(outcome.out().lines())
        .satisfiesExactly(
            line ->
                assertThat(line).contains("01:00:00", "critical", "40 streams of site; the worst:"),
            line -> assertThat(line).contains("/flow: level rose by"),
            line -> assertThat(line).contains("/flow: level rose by"),
            line -> assertThat(line).contains("ended", "40 streams of site, after 1"));
    assertThat(outcome.err()).contains("the worst 1 of 3 incidents", "--top N");
  }

  @Test
  void aLastingChangeGoesBeforeALargerBlip() {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>();
    for (int minute = 0; minute < 150; minute++) {
      double blip = minute == 60 ? 500 : 0;
      double outage = 100 + (minute >= 90 && minute < 120 ? -50 : 0);
      lines.add(
          SmallFleet.batch(
              "blip",
              minute,
              DoubleStream.generate(() -> blip + random.nextGaussian()).limit(100).toArray()));
      lines.add(
          SmallFleet.batch(
              "outage",
              minute,
              DoubleStream.generate(() -> outage + random.nextGaussian()).limit(100).toArray()));
    }
    Outcome outcome =
        Outcome.withInput(String.join("\n", lines), "run", "-", "--output", "text", "--top", 1);
    assertThat(outcome.out()).contains("critical  outage:").doesNotContain("blip");
    assertThat(outcome.err()).contains("left out: 1 critical");
  }

  @Test
  void aSupersededAlertEndsBeforeItsSuccessorFiresHoweverManyShareTheTime() {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>();
    for (int minute = 0; minute < 70; minute++) {
      for (int i = 0; i < 60; i++) {
        double level = 1_000 * i + (minute >= 64 ? 200 : minute >= 60 ? 8 : 0);
        lines.add(
            SmallFleet.batch(
                "s" + i,
                minute,
                DoubleStream.generate(() -> level + random.nextGaussian()).limit(50).toArray()));
      }
    }
    Map<String, List<String>> byStream =
        Outcome.withInput(String.join("\n", lines), "run", "-", "--detect", "drift").json().stream()
            .collect(
                Collectors.groupingBy(
                    alert -> alert.get("stream").asText(),
                    Collectors.mapping(
                        alert -> alert.get("status").asText(), Collectors.toList())));
    assertThat(byStream.values()).hasSize(60).containsOnly(List.of("firing", "resolved", "firing"));
  }
}
