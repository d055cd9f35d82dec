package io.wasserwatch.cli.forward;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.incident.JsonAlerts;
import io.wasserwatch.detect.incident.Episode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlertmanagerJsonTest {
  private static final Instant NOW = Instant.parse("2026-03-01T12:00:00Z");
  private static final Duration LEASE = Duration.ofMinutes(5);

  static ObjectNode alert(String id, String status) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("id", id)
        .put("incident", "of-" + id)
        .put("severity", "warning")
        .put("type", "drift")
        .put("status", status)
        .put("stream", "pump")
        .put("time", "2026-03-01T11:00:00Z");
  }

  @Test
  void anEpisodeEndsUnderTheLabelsThatItBeganWith() {
    Episode<String> open =
        Episode.of(JsonAlerts.recordOf(alert("a", "firing").put("match", "tank")));
    JsonNode end = alert("a", "resolved").put("match", "other").put("reason", "diverged");
    JsonNode began = AlertmanagerJson.of(open, NOW, NOW, LEASE, Audience.of(List.of(), null));
    JsonNode ended =
        AlertmanagerJson.of(
            open.with(JsonAlerts.recordOf(end)),
            NOW.minus(LEASE),
            NOW,
            LEASE,
            Audience.of(List.of(), null));
    assertThat(ended.get("labels")).isEqualTo(began.get("labels"));
    assertThat(began.get("endsAt").asText()).isEqualTo("2026-03-01T12:05:00Z");
    assertThat(ended.get("endsAt").asText()).isEqualTo("2026-03-01T11:59:30Z");
    assertThat(ended.at("/annotations/reason").asText()).isEqualTo("diverged");
  }

  @Test
  void anAlertCarriesItsLabelsAndALinkToItsIncident() {
    ObjectNode alert = alert("a", "firing");
    alert.putObject("labels").put("team", "pumps");

    JsonNode sent =
        AlertmanagerJson.of(
            Episode.of(JsonAlerts.recordOf(alert)),
            NOW,
            NOW,
            LEASE,
            Audience.of(List.of(), "https://example.com/watch/"));

    assertThat(sent.at("/labels/team").asText()).isEqualTo("pumps");
    assertThat(sent.get("generatorURL").asText())
        .isEqualTo("https://example.com/watch/#incident=of-a");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2026-03-01T11:00:00Z", "2031-01-01T00:00:00Z", "-0044-03-15T00:00:00Z"})
  void anAlertStartsWhenItIsSentAndItsEventTimeIsAnAnnotation(String time) {
    Episode<String> episode =
        Episode.of(JsonAlerts.recordOf(alert("a", "firing").put("time", time)));
    JsonNode sent =
        AlertmanagerJson.of(episode, NOW.minus(LEASE), NOW, LEASE, Audience.of(List.of(), null));

    assertThat(sent.get("startsAt").asText()).isEqualTo(NOW.toString());
    assertThat(sent.at("/annotations/time").asText()).isEqualTo(time);
  }

  @Test
  void aQuickEndIsNotDatedBeforeItsStart() {
    Episode<String> episode =
        Episode.of(JsonAlerts.recordOf(alert("a", "firing")))
            .with(JsonAlerts.recordOf(alert("a", "resolved")));
    JsonNode sent =
        AlertmanagerJson.of(episode, NOW.minusSeconds(5), NOW, LEASE, Audience.of(List.of(), null));

    assertThat(sent.get("startsAt").asText())
        .isEqualTo(sent.get("endsAt").asText())
        .isEqualTo("2026-03-01T11:59:55Z");
  }
}
