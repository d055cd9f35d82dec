package io.wasserwatch.detect.incident;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.detect.episode.Alert;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IncidentLogTest {
  private final IncidentLog<String> log = new IncidentLog<>(2);

  private static AlertRecord<String> record(
      String id, String incident, boolean isFiring, String successor, Alert.Severity severity) {
    return new AlertRecord<>(
        id,
        incident,
        isFiring,
        successor,
        "drift",
        "pump/" + id,
        "pump",
        severity,
        Instant.EPOCH,
        Instant.ofEpochSecond(isFiring ? 0 : 60),
        1,
        "",
        Map.of(),
        "");
  }

  private static AlertRecord<String> record(String id, boolean isFiring) {
    return record(id, id, isFiring, null, Alert.Severity.WARNING);
  }

  @ParameterizedTest
  @CsvSource({
    "firing, 1, 0",
    "firing firing, 1, 0",
    "firing resolved, 0, 60",
    "resolved, 0, 0",
    "resolved firing, 0, 60",
    "firing resolved firing resolved, 0, 60"
  })
  void anEpisodeIsOpenUntilItsEndIsReadInAnyOrder(String statuses, int open, int seconds) {
    Stream.of(statuses.split(" ")).forEach(status -> log.add(record("a", status.equals("firing"))));
    assertThat(log.open()).hasSize(open);
    assertThat(log.find("a").orElseThrow().duration()).hasSeconds(seconds);
  }

  @Test
  void anIncidentGoesOnInASuccessorThatHasNotBeenReadYet() {
    log.add(record("a", "one", true, null, Alert.Severity.INFO));
    assertThat(log.add(record("a", "one", false, "b", Alert.Severity.INFO)).isOpen()).isTrue();
    Incident<String> incident = log.add(record("b", "one", true, null, Alert.Severity.CRITICAL));
    assertThat(incident.episodes()).extracting(Episode::id).containsExactly("b", "a");
    assertThat(incident.title()).isEqualTo("2 streams of pump");
    assertThat(log.add(record("b", "one", false, null, Alert.Severity.CRITICAL)).isOpen())
        .isFalse();
  }

  @Test
  void anIncidentEndsWhenItsSuccessorOpensAnother() {
    List<String> changed = new ArrayList<>();
    log.add(record("a", "one", true, null, Alert.Severity.INFO));
    log.add(record("a", "one", false, "b", Alert.Severity.INFO));
    log.add(record("b", "two", true, null, Alert.Severity.INFO), one -> changed.add(one.id()));
    log.add(record("a", "one", false, "b", Alert.Severity.INFO));

    assertThat(changed).containsExactly("one", "two");
    assertThat(log.open()).extracting(Incident::id).containsExactly("two");
  }

  @Test
  void onlyEndedIncidentsAreForgottenAndTheWorstComeFirst() {
    log.add(record("open", true));
    log.add(record("mild", "mild", true, null, Alert.Severity.INFO));
    Stream.of("x", "y", "z").forEach(id -> log.add(record(id, false)));
    assertThat(log.all()).extracting(Incident::id).containsExactly("open", "y", "z", "mild");
  }
}
