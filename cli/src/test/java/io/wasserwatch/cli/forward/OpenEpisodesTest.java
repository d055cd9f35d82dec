package io.wasserwatch.cli.forward;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenEpisodesTest {
  private static final Instant NOW = Instant.parse("2026-03-01T12:00:00Z");
  private static final Duration LEASE = Duration.ofMinutes(5);

  private final OpenEpisodes episodes = new OpenEpisodes();

  static ObjectNode alert(String id, String status) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("id", id)
        .put("type", "drift")
        .put("status", status)
        .put("stream", "pump")
        .put("time", "2026-03-01T11:00:00Z");
  }

  @ParameterizedTest
  @CsvSource({
    "firing, 1",
    "firing firing, 1",
    "firing resolved, 0",
    "resolved, 0",
    "resolved firing, 0",
    "firing resolved resolved, 0",
    "firing resolved firing resolved, 0"
  })
  void anEpisodeIsOpenUntilItsEndIsReadInAnyOrder(String statuses, int open) {
    Stream.of(statuses.split(" ")).forEach(status -> episodes.add(alert("a", status)));
    assertThat(episodes.all()).hasSize(open);
  }

  @Test
  void anEpisodeEndsUnderTheLabelsThatItBeganWith() {
    JsonNode began =
        episodes.add(alert("a", "firing").put("match", "tank")).orElseThrow().toJson(NOW, LEASE);
    JsonNode ended =
        episodes
            .add(alert("a", "resolved").put("match", "other").put("reason", "diverged"))
            .orElseThrow()
            .toJson(NOW, LEASE);
    assertThat(ended.get("labels")).isEqualTo(began.get("labels"));
    assertThat(began.get("endsAt").asText()).isEqualTo("2026-03-01T12:05:00Z");
    assertThat(ended.get("endsAt").asText()).isEqualTo("2026-03-01T11:59:30Z");
    assertThat(ended.at("/annotations/reason").asText()).isEqualTo("diverged");
  }

  @Test
  void anEpisodeThatBeganWithoutASeverityEndsWithoutOne() {
    episodes.add(alert("a", "firing"));
    ForwardedAlert ended =
        episodes.add(alert("a", "resolved").put("severity", "warning")).orElseThrow();
    assertThat(ended.toJson(NOW, LEASE).get("labels").fieldNames())
        .toIterable()
        .containsExactly("alertname", "id", "type", "stream");
  }

  @ParameterizedTest
  @CsvSource({
    "2026-03-01T11:00:00Z, 2026-03-01T11:00:00Z",
    "2031-01-01T00:00:00Z, 2026-03-01T11:59:30Z",
    "-0044-03-15T00:00:00Z, 1970-01-01T00:00:00Z"
  })
  void anAlertStartsAtItsEventTimeIfAlertmanagerCanTakeThat(String time, String start) {
    ForwardedAlert episode = episodes.add(alert("a", "firing").put("time", time)).orElseThrow();
    assertThat(episode.toJson(NOW, LEASE).get("startsAt").asText()).isEqualTo(start);
  }
}
