package io.wasserwatch.detect.incident;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.bytes.Reread;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.episode.Profile;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.QuantileFunction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IncidentGrouperTest {
  private static final long MINUTE = 60_000;

  private final Map<String, Map.Entry<byte[], Long>> facts = new HashMap<>();

  /** Keeps bytes, as RocksDB does, so a change that is not put back is lost. */
  private final IncidentStore store =
      new IncidentStore() {
        @Override
        public Fact get(String key, long time) {
          Map.Entry<byte[], Long> stored = facts.get(key);
          return stored == null || stored.getValue() < time
              ? null
              : Reread.from(stored.getKey(), Layout.readerOf(IncidentStore.Fact.class));
        }

        @Override
        public void put(String key, Fact value, long expiry) {
          facts.put(key, Map.entry(ByteArrays.write(value, Layout::write), expiry));
        }

        @Override
        public void remove(String key) {
          facts.remove(key);
        }
      };

  private static Alert drift(String stream, int minute, Alert.Severity severity) {
    List<Alert> fired = new ArrayList<>();
    fire(new Episodes(), stream, minute, severity, fired);
    return fired.get(0);
  }

  private static void fire(
      Episodes episodes, String stream, int minute, Alert.Severity severity, List<Alert> into) {
    episodes.fireDrift(
        Alert.Type.DRIFT,
        new Series(stream, "", WindowSpec.ofMillis(MINUTE)),
        new Alert.Evidence(new Span((minute - 1) * MINUTE, minute * MINUTE, 60), "w2", 2, 1, null),
        "rose",
        new Alert.Rating(severity, Alert.SeenBefore.NEVER, MINUTE, false),
        into::add);
  }

  private static AlertOnset onset(Alert alert) {
    return AlertOnset.of(alert, alert.stream().split("/", -1)[0]);
  }

  private List<Alert> take(List<Alert> ofOneTime) throws Exception {
    IncidentGrouper grouper = new IncidentGrouper(store, ofOneTime.get(0).time());
    grouper.begin(
        ofOneTime.stream()
            .filter(alert -> alert.status() == Alert.Status.FIRING)
            .map(IncidentGrouperTest::onset)
            .toList());
    List<Alert> grouped = new ArrayList<>();
    for (Alert alert : ofOneTime) {
      grouped.add(
          alert.status() == Alert.Status.FIRING
              ? grouper.fire(alert, onset(alert))
              : grouper.resolve(alert));
    }
    return grouped;
  }

  private Alert take(String stream, int minute, Alert.Severity severity) throws Exception {
    return take(List.of(drift(stream, minute, severity))).get(0);
  }

  @Test
  void sensorsOfOneDeviceThatBeginTogetherShareAnIncidentAndBackEachOtherUp() throws Exception {
    Alert first = take("pump/flow", 10, Alert.Severity.INFO);
    Alert neighbour = take("fan/amps", 11, Alert.Severity.INFO);
    Alert second = take("pump/heat", 12, Alert.Severity.INFO);
    Alert third = take("pump/amps", 13, Alert.Severity.WARNING);
    Alert later = take("pump/noise", 30, Alert.Severity.INFO);
    assertThat(List.of(second, third)).extracting(Alert::incident).containsOnly(first.incident());
    assertThat(List.of(first, neighbour, later))
        .extracting(Alert::incident)
        .doesNotHaveDuplicates();
    assertThat(List.of(first, neighbour, second, third, later))
        .extracting(alert -> alert.rating().severity().label())
        .containsExactly("info", "info", "warning", "critical", "info");
  }

  /**
   * A rise that began at one minute and is told at another, in windows of 15 readings, one a
   * minute.
   */
  private static List<Alert> rise(
      Episodes episodes, String stream, int onset, int told, double... readings) {
    Profile normal = Profile.of(false, readings[0], readings[0] / 10, p -> readings[0]);
    Explanation change =
        new Explanation(
            List.of(Explanation.Aspect.LEVEL),
            normal,
            Profile.of(QuantileFunction.of(readings)),
            null,
            null);
    List<Alert> records = new ArrayList<>();
    episodes.fireDrift(
        Alert.Type.DRIFT,
        new Series(stream, "", WindowSpec.ofMillis(15 * MINUTE)),
        new Alert.Evidence(
            new Span(onset * MINUTE, told * MINUTE, told - onset), "w2", 2, 1, change),
        "rose",
        new Alert.Rating(Alert.Severity.WARNING, Alert.SeenBefore.NEVER, 15 * MINUTE, false),
        records::add);
    return records;
  }

  private Alert takeRise(String stream, int onset, int told) throws Exception {
    return take(rise(new Episodes(), stream, onset, told, 3, 50, 95)).get(0);
  }

  @Test
  void aNewFaultOpensAnIncidentAndALateEffectOfTheOldOneJoinsTheOld() throws Exception {
    Alert old = takeRise("cart/latency", 101, 105);
    Alert fresh = takeRise("cart/cpu", 110, 114);
    Alert late = takeRise("cart/load", 102, 115);

    assertThat(fresh.incident()).isNotEqualTo(old.incident());
    assertThat(late.incident()).isEqualTo(old.incident());
  }

  @Test
  void eachOfTwoOutagesWithinOneWindowIsOneIncident() throws Exception {
    List<Set<String>> incidents = new ArrayList<>();
    for (int onset : new int[] {106, 115}) {
      List<Alert> outage =
          IntStream.range(0, 8)
              .mapToObj(
                  i ->
                      rise(
                              new Episodes(),
                              "service-" + i + "/m" + onset,
                              onset + i % 2,
                              onset + 3,
                              1,
                              2)
                          .get(0))
              .toList();
      incidents.add(take(outage).stream().map(Alert::incident).collect(Collectors.toSet()));
    }

    assertThat(incidents).doesNotHaveDuplicates().allMatch(ids -> ids.size() == 1);
  }

  @Test
  void anIncidentThatHasEndedTakesNoMoreAlerts() throws Exception {
    Alert first = take("pump/flow", 10, Alert.Severity.WARNING);
    take(List.of(first.resolved(Alert.Status.RECOVERED, 11 * MINUTE, first.evidence(), "")));

    assertThat(take("pump/heat", 12, Alert.Severity.WARNING).incident())
        .isNotEqualTo(first.incident());
  }

  @ParameterizedTest
  @CsvSource({
    "CpuUsage(m), CpuUsageRate(%), cpu_usage_millicores, 7, WARNING",
    "LatencyP90(s), LatencyP95(s), latency.p99, 7, WARNING",
    "s01, s02, s03, 0, WARNING",
    "s01, s02, s03, 7, CRITICAL",
    "temp (inlet), temp (outlet), p1, 7, CRITICAL"
  })
  void streamsThatMeasureOneThingCountOnce(
      String first, String second, String third, double ownPart, Alert.Severity expected)
      throws Exception {
    List<Alert> together =
        new ArrayList<>(rise(new Episodes(), "web/" + first, 101, 105, 3, 50, 95));
    together.addAll(rise(new Episodes(), "web/" + second, 101, 105, 30, 500 + 20 * ownPart, 950));
    together.addAll(rise(new Episodes(), "web/" + third, 101, 105, 0.6, 10 - ownPart, 19));

    assertThat(take(together))
        .extracting(alert -> alert.rating().severity())
        .containsOnly(expected);
  }

  @ParameterizedTest
  @CsvSource({"102, true", "490, false"})
  void aSuccessorStaysInTheIncidentUnlessItsChangeBeganLater(int onset, boolean stays)
      throws Exception {
    Episodes episodes = new Episodes();
    Alert opener = take(rise(episodes, "pump/flow", 101, 105, 1, 2)).get(0);
    List<Alert> grouped = new ArrayList<>(take(rise(episodes, "pump/flow", onset, 500, 1, 9)));
    List<Alert> end = new ArrayList<>();
    episodes.forget(900 * MINUTE, end::add);
    grouped.addAll(take(end));

    assertThat(grouped)
        .extracting(alert -> alert.incident().equals(opener.incident()))
        .containsExactly(true, stays, stays);
    assertThat(facts.values())
        .as("what never expires")
        .noneMatch(fact -> fact.getValue() == Long.MAX_VALUE);
  }

  /** One fault a stream in 20 days is 3.5 new ones each minute, so some always begin together. */
  @Test
  void unrelatedFaultsInAFleetOfAHundredThousandStayApartAndAnOutageIsOne() throws Exception {
    Random random = new Random(3);
    List<Alert> unrelated = new ArrayList<>();
    List<Alert> outage = new ArrayList<>();
    for (int minute = 1; minute <= 1440; minute++) {
      List<Alert> begun = new ArrayList<>();
      for (int device = 0; device < 100_000; device++) {
        if (minute % 60 == 1 && StreamCount.isDue("d" + device, -1, 0)) {
          new IncidentGrouper(store, minute * MINUTE).count("", null);
        }
        if (random.nextInt(20 * 1440) == 0) {
          begun.add(drift("d" + device + "/flow", minute, Alert.Severity.WARNING));
        }
      }
      for (int device = 0; minute == 1000 && device < 150; device++) {
        begun.add(drift("behind-gateway-" + device + "/flow", minute, Alert.Severity.WARNING));
      }
      for (Alert alert : begun.isEmpty() ? begun : take(begun)) {
        (alert.stream().startsWith("behind") ? outage : unrelated).add(alert);
      }
    }

    Set<String> shared = outage.stream().map(Alert::incident).collect(Collectors.toSet());
    assertThat(shared).hasSize(1);
    assertThat(outage)
        .extracting(alert -> alert.rating().severity())
        .containsOnly(Alert.Severity.CRITICAL);
    // Time alone cannot tell apart those that began in the outage's own minutes.
    assertThat(unrelated.stream().filter(alert -> shared.contains(alert.incident())))
        .hasSizeLessThan(15)
        .allMatch(alert -> Math.abs(alert.time() / MINUTE - 1000) <= 1);
    assertThat(
            unrelated.stream()
                .filter(alert -> !shared.contains(alert.incident()))
                .collect(
                    Collectors.groupingBy(
                        Alert::incident, Collectors.mapping(Alert::stream, Collectors.toSet())))
                .values())
        .hasSizeGreaterThan(4_500)
        .allMatch(streams -> streams.size() == 1);
  }
}
