package io.wasserwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.embedding.Embeddings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Formatter;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every pair of metric and embedding, each as a group of one run. */
class EmbeddingOptionsTest {
  @Test
  void everyPairThatCanWorkFindsTheCopyAndOnlyIt(@TempDir Path folder) throws IOException {
    Formatter config = new Formatter().format("confirm: 1%ngroups:%n");
    Formatter records = new Formatter();
    List<String> expected = new ArrayList<>();
    Random random = new Random(1);
    for (String metric : List.of("w1", "w1.5", "w2", "l0.5", "l1", "l1.5", "l2", "cosine")) {
      boolean curve = !metric.startsWith("w");
      for (String embedding : Embeddings.names()) {
        if (embedding.matches("chebyshev|legendre|haar") && !metric.matches(".2|cosine")) {
          continue;
        }
        String group = metric + "-" + embedding;
        config.format(
            "  %s: {%s: %s, embedding: %s}%n",
            group, curve ? "curve-metric" : "metric", metric, embedding);
        double[] values = random.doubles(50).toArray();
        Map.of(
                "a", values,
                "b", Arrays.stream(values).map(value -> value + 0.0005).toArray(),
                "c", Arrays.stream(values).map(value -> value + 1).toArray())
            .forEach(
                (name, samples) ->
                    records.format(
                        "{\"stream\": \"%s/%s\", \"group\": \"%1$s\", \"time\": 1772366400, \"%s\": %s}%n",
                        group, name, curve ? "y" : "values", Arrays.toString(samples)));
        expected.add("%s %s/b %2$s/a".formatted(metric, group));
      }
    }
    List<JsonNode> alerts =
        Outcome.of(
                "run",
                Files.writeString(folder.resolve("records.jsonl"), records.toString()),
                "--config",
                Files.writeString(folder.resolve("config.yaml"), config.toString()))
            .json();
    assertThat(alerts)
        .map(
            a ->
                a.get("metric").asText()
                    + " "
                    + a.get("stream").asText()
                    + " "
                    + a.get("match").asText())
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @ParameterizedTest
  @CsvSource({"--metric, w1.5", "--curve-metric, l1"})
  void aBasisWithAnotherPIsRefusedWithTheReason(String option, String metric) {
    Outcome outcome =
        Outcome.withInput(
            "{\"stream\": \"a\", \"time\": 1772366400, \"value\": 1}\n",
            "run",
            "-",
            "--embedding",
            "haar",
            option,
            metric);
    assertThat(outcome.exit()).isEqualTo(2);
    assertThat(outcome.err()).contains("haar", metric, "p = 2").hasLineCount(1);
  }
}
