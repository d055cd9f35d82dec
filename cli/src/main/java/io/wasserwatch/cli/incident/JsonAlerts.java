package io.wasserwatch.cli.incident;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.incident.AlertRecord;
import io.wasserwatch.job.option.DeviceNaming;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Alerts in JSON, into and out of the fold. They are kept as text, in a quarter of the room. */
public final class JsonAlerts {
  private static final ObjectMapper JSON = new ObjectMapper();

  private static final DeviceNaming DEVICES = DeviceNaming.parse("auto");

  private JsonAlerts() {}

  /** Throws {@link IllegalArgumentException} or {@link DateTimeException} unless it is an alert. */
  public static AlertRecord<String> recordOf(JsonNode alert) {
    String type = alert.path("type").asText();
    String stream = alert.path("stream").asText();
    String device = type.equals(Alert.Type.JOINT.label()) ? null : DEVICES.deviceOf(stream);
    return new AlertRecord<>(
        alert.required("id").asText(),
        alert.required("incident").asText(),
        alert.required("status").asText().equals("firing"),
        alert.path("superseded_by").textValue(),
        type,
        stream,
        requireNonNullElse(device, stream),
        Alert.Severity.valueOf(alert.required("severity").asText().toUpperCase(Locale.ROOT)),
        onsetOf(alert),
        Instant.parse(alert.required("time").asText()),
        AlertRecord.ratioOf(alert.path("distance").asDouble(), alert.path("threshold").asDouble()),
        alert.path("summary").asText(),
        alert
            .path("labels")
            .propertyStream()
            .collect(
                Collectors.toUnmodifiableMap(
                    Map.Entry::getKey, label -> label.getValue().asText())),
        alert.toString());
  }

  /** A copy says since when it has lasted. Any other change began with the alert's window. */
  private static Instant onsetOf(JsonNode alert) {
    return Instant.parse(
        alert
            .path("since")
            .asText(alert.at("/window/start").asText(alert.required("time").asText())));
  }

  public static JsonNode jsonOf(AlertRecord<String> record) {
    return parse(record.content());
  }

  /** Reads JSON that this process wrote. */
  public static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (JsonProcessingException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }
}
