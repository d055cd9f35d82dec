package io.wasserwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.report.Made;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.job.option.parser.Values;
import io.wasserwatch.job.sink.AlertJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import org.junit.jupiter.api.Test;

class SchemasTest {
  @Test
  void alertsOfEveryTypeAreValidFiringAndResolved() throws IOException {
    List<JsonNode> alerts = EventfulRun.get().alerts();
    for (Alert.Type type : Alert.Type.values()) {
      assertThat(alerts)
          .filteredOn(alert -> alert.get("type").asText().equals(type.label()))
          .extracting(alert -> alert.get("status").asText())
          .as(type.label())
          .contains("firing", "resolved");
    }
    assertThat(alerts)
        .anyMatch(alert -> alert.hasNonNull("where"))
        .anyMatch(alert -> alert.hasNonNull("resembles"))
        .anyMatch(alert -> alert.has("group"));
    assertThat(Schemas.ALERT.faultsIn(alerts)).isEmpty();
  }

  @Test
  void aSupersededEpisodeKeepsItsRatingAndNamesItsSuccessor() throws IOException {
    List<JsonNode> alerts = Made.supersededEpisode().stream().<JsonNode>map(AlertJson::of).toList();
    String never = "{\"count\":0,\"last\":null}";
    assertThat(alerts)
        .extracting(
            alert -> alert.get("severity").asText(),
            alert -> alert.get("seen_before").toString(),
            alert -> alert.get("superseded_by"))
        .containsExactly(
            tuple("info", never, null),
            tuple("info", never, alerts.get(2).get("id")),
            tuple("critical", "{\"count\":2,\"last\":\"1970-01-01T00:10:00Z\"}", null));
    assertThat(Schemas.ALERT.faultsIn(alerts)).isEmpty();
  }

  @Test
  void scoresOfDistributionsAndCurvesAreValid() throws IOException {
    List<JsonNode> scores = EventfulRun.get().scores();
    assertThat(scores)
        .extracting(score -> score.get("state").asText())
        .contains("warming-up", "normal", "drifting");
    assertThat(scores).extracting(score -> score.get("metric").asText()).contains("w2", "l2");
    assertThat(Schemas.SCORE.faultsIn(scores)).isEmpty();
  }

  @Test
  void deadLettersOfTextAndOfOtherBytesAreValid() throws IOException {
    List<JsonNode> letters = EventfulRun.get().deadLetters();
    assertThat(letters).hasSize(4).anyMatch(letter -> letter.has("original_base64"));
    assertThat(Schemas.DEAD_LETTER.faultsIn(letters)).isEmpty();
  }

  @Test
  void everyWordThatTheJobCanWriteIsDeclared() throws IOException {
    assertThat(words("dead-letter", "cause")).isEqualTo(wordsFor(DeadLetter.Cause.values()));
    assertThat(words("score", "state")).isEqualTo(wordsFor(Score.State.values()));
    assertThat(words("alert", "changed"))
        .isEqualTo(
            wordsFor(
                EnumSet.complementOf(EnumSet.of(Explanation.Aspect.RELATION))
                    .toArray(Explanation.Aspect[]::new)));
    assertThat(words("alert", "severity")).isEqualTo(wordsFor(Alert.Severity.values()));
    assertThat(words("alert", "reason"))
        .isEqualTo(
            wordsFor(
                EnumSet.complementOf(EnumSet.of(Alert.Status.FIRING))
                    .toArray(Alert.Status[]::new)));
  }

  @Test
  void anUndeclaredFieldFailsAtAnyDepth() throws IOException {
    EventfulRun run = EventfulRun.get();
    rejectsAnExtraField(Schemas.ALERT, run.alerts());
    rejectsAnExtraField(Schemas.SCORE, run.scores().subList(0, 20));
    rejectsAnExtraField(Schemas.DEAD_LETTER, run.deadLetters());
  }

  @Test
  void aFieldOfAnotherTypeOrAMissingOneFails() throws IOException {
    ObjectNode drift =
        (ObjectNode)
            EventfulRun.get().alerts().stream()
                .filter(alert -> alert.has("baseline") && !alert.has("reason"))
                .findFirst()
                .orElseThrow();
    for (JsonNode wrong :
        List.<JsonNode>of(
            drift.deepCopy().put("match", "other"),
            drift.deepCopy().put("reason", "recovered"),
            drift.deepCopy().put("status", "resolved"),
            drift.deepCopy().put("time", "noon"),
            drift.deepCopy().put("superseded_by", drift.get("id").asText()),
            drift.deepCopy().without("severity"),
            drift.deepCopy().without("baseline"))) {
      assertThat(Schemas.ALERT.faultsIn(List.of(wrong))).as("%s", wrong).isNotEmpty();
    }
  }

  private static void rejectsAnExtraField(Schemas schema, List<JsonNode> records)
      throws IOException {
    for (JsonNode record : records) {
      List<String> places = new ArrayList<>(List.of(""));
      record.properties().stream()
          .filter(field -> field.getValue().isObject())
          .forEach(field -> places.add("/" + field.getKey()));
      for (String place : places) {
        JsonNode wider = record.deepCopy();
        wider.withObject(JsonPointer.compile(place)).put("extra", 1);
        assertThat(schema.faultsIn(List.of(wider))).as("%s", wider).isNotEmpty();
      }
    }
  }

  private static List<String> words(String schema, String field) throws IOException {
    JsonNode json =
        Outcome.parse(Files.readString(Path.of("../docs/schemas", schema + ".schema.json")));
    return json.findValue(field).findValue("enum").valueStream().map(JsonNode::asText).toList();
  }

  private static List<String> wordsFor(Enum<?>[] values) {
    return Arrays.stream(values).map(Values::wordFor).toList();
  }
}
