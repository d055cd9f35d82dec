package io.wasserwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The part of the chart's schema that follows from the job's options. */
class OptionSchemaTest {
  private static final Path SCHEMA = Chart.FOLDER.resolve("values.schema.json");
  private static final String DURATION = "[0-9.]+ ?(ms|s|min|m|h|d|w)";

  /** Words that a parser takes, and that neither its complaint nor its help names. */
  private static final String UNLISTED = " yes no on off jsonl ndjson tsv";

  private static final String NUMBER = "[-+]?[0-9.]+(e[-+]?[0-9]+)? ?%?";

  @Test
  void theCommittedSchemaHasTheJobsOptions() throws IOException {
    String text = Files.readString(SCHEMA);
    String scopes =
        "{\"type\": [\"object\", \"null\"], \"additionalProperties\": {\"$ref\": \"#/definitions/scope\"}}";
    String expected =
        text.substring(0, text.indexOf("  \"definitions\""))
            + """
              "definitions": {
                "options": {
                  "type": "object",
                  "additionalProperties": false,
                  "properties": {
                    "groups": %s,
                    "streams": %s,
            %s
                  }
                },
                "scope": {
                  "type": ["object", "null"],
                  "additionalProperties": false,
                  "properties": {
            %s
                  }
                }
              }
            }
            """
                .formatted(
                    scopes,
                    scopes,
                    properties(any -> true, OptionSchemaTest::schemaOf),
                    properties(
                        Section::isPerStream,
                        option ->
                            object()
                                .put("$ref", "#/definitions/options/properties/" + option.key())));
    if (Boolean.getBoolean("render")) {
      Files.writeString(SCHEMA, expected);
    }
    assertThat(SCHEMA).as("run this test with -Drender to write it").hasContent(expected);
  }

  @Test
  void everyDefaultAndEveryWordOfTheHelpThatTheJobTakesPasses() throws IOException {
    ObjectNode scopes = object();
    ObjectNode options = object();
    for (Section section : JobOptions.SECTIONS) {
      for (Option<?> option : section.options()) {
        if (option.fallback() != null) {
          options.put(option.key(), option.fallback());
        }
        if (section.isPerStream()) {
          for (String word : accepted(option, option.help())) {
            scopes.withObjectProperty(option.key() + word).put(option.key(), word);
          }
        }
      }
    }
    options.remove("until-end");
    options.set("streams", scopes);

    assertThat(Chart.with("options: " + options).text()).contains("accept-after: never");
    assertThat(
            Chart.with(
                    "options: {window: 200, radius: 5%, lateness: 0, detect: [drift, joint], replays: true}")
                .text())
        .contains("- joint");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          windw: 5m                              | windw
          state-dir: /tmp                        | state-dir
          streams: {pump-*: {sensitivty: low}}   | sensitivty
          groups: {north: {lateness: 1m}}        | lateness
          sensitivity: hihg                      | sensitivity
          detect: [drift, silnet]                | detect
          streams: {pump-*: {window: 5 minutes}} | window
          lateness: 30                           | lateness
          """)
  void helmRefusesAMisspeltOptionOrWord(String option, String name) {
    assertThatThrownBy(() -> Chart.with("options: {" + option + "}")).hasMessageContaining(name);
  }

  private static String properties(
      Predicate<Section> chosen, Function<Option<?>, ObjectNode> schema) {
    return JobOptions.SECTIONS.stream()
        .filter(chosen)
        .flatMap(section -> section.options().stream())
        .map(option -> "        \"" + option.key() + "\": " + schema.apply(option))
        .collect(Collectors.joining(",\n"));
  }

  /** A parser's complaint says what it takes. Only words, durations and numbers get a pattern. */
  private static ObjectNode schemaOf(Option<?> option) {
    String complaint = complaintOf(option, "?");
    List<String> forms = accepted(option, complaint + " " + option.help() + UNLISTED);
    forms.removeIf(word -> !word.matches("[a-z].*"));
    ObjectNode schema = object();
    if (complaint.matches("choose from.*|write true or false")) {
      String word = "(" + String.join("|", forms) + ")";
      if (complaintOf(option, forms.get(0) + "," + forms.get(0)).isEmpty()) {
        schema.put("pattern", "(?i)^( *" + word + " *(,|$))+$");
        schema.putObject("items").set("pattern", schema.get("pattern"));
      } else {
        schema.put("pattern", "(?i)^" + word + "$");
      }
    } else if (complaint.matches(".*(a duration|a (whole )?number).*")) {
      if (complaint.contains("a duration")) {
        forms.add(DURATION);
      }
      if (complaint.contains("number") || complaintOf(option, "5").isEmpty()) {
        forms.add(NUMBER);
      } else {
        forms.add("0");
        schema.put("maximum", 0);
      }
      schema.put("pattern", "(?i)^(" + String.join("|", forms) + ")$");
    }
    return schema;
  }

  /** The words of a text that the option takes as its value. */
  private static List<String> accepted(Option<?> option, String text) {
    return Pattern.compile("[a-z0-9]([-.]?[a-z0-9%])*")
        .matcher(text)
        .results()
        .map(MatchResult::group)
        .distinct()
        .sorted()
        .filter(word -> complaintOf(option, word).isEmpty())
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static String complaintOf(Option<?> option, String value) {
    try {
      Object unused = option.parser().apply(value);
      return "";
    } catch (IllegalArgumentException | UsageException refused) {
      return refused.getMessage();
    }
  }

  private static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }
}
