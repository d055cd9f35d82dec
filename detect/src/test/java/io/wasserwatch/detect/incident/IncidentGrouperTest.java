package io.wasserwatch.detect.incident;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Reread;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.WindowSpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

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
              : Reread.from(stored.getKey(), IncidentSerializer::read);
        }

        @Override
        public void put(String key, Fact value, long expiry) {
          facts.put(key, Map.entry(ByteArrays.write(value, IncidentSerializer::write), expiry));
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

  @Test
  void aSuccessorAndBothEndsStayInTheIncidentHoweverLateTheyCome() throws Exception {
    Alert opener = take("pump/amps", 10, Alert.Severity.WARNING);
    Episodes episodes = new Episodes();
    List<Alert> records = new ArrayList<>();
    fire(episodes, "pump/flow", 11, Alert.Severity.WARNING, records);
    fire(episodes, "pump/flow", 500, Alert.Severity.CRITICAL, records);
    episodes.forget(900 * MINUTE, records::add);
    List<Alert> grouped = new ArrayList<>(take(records.subList(0, 1)));
    grouped.addAll(take(records.subList(1, 3)));
    grouped.addAll(take(records.subList(3, 4)));
    assertThat(grouped).hasSize(4).extracting(Alert::incident).containsOnly(opener.incident());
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
