package io.wasserwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.wasserwatch.cli.terminal.Terminal;
import io.wasserwatch.sketch.QuantileSketch;
import java.io.ByteArrayInputStream;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A command line that was run in this process, and what it printed. */
public record Outcome(int exit, String out, String err) {
  public static Outcome of(Object... args) {
    return withInput("", args);
  }

  public static Outcome withInput(String input, Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Terminal terminal = new Terminal(new ByteArrayInputStream(input.getBytes(UTF_8)), out, err);
    int exit =
        Wasserwatch.run(terminal, Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    return new Outcome(exit, out.toString(), err.toString());
  }

  /** The results of a command that must have succeeded. */
  public List<JsonNode> json() {
    assertThat(exit).as(err).isZero();
    return out.lines().map(Outcome::parse).toList();
  }

  public static JsonNode parse(String line) {
    try {
      return new ObjectMapper().readTree(line);
    } catch (JsonProcessingException broken) {
      throw new AssertionError("not JSON: " + line, broken);
    }
  }

  /** Whole alerts in a fixed order. Parallelism, transport and restarts must not change them. */
  public static List<WholeAlert> essence(List<JsonNode> alerts) {
    return alerts.stream()
        .sorted(
            Comparator.comparing(
                a ->
                    Stream.of("time", "stream", "type", "status", "id")
                        .map(key -> a.get(key).asText())
                        .collect(Collectors.joining(" "))))
        .map(WholeAlert::new)
        .toList();
  }

  /**
   * An alert that equals another in every field. Only the figures of a window with more samples
   * than a sketch keeps exactly may differ, by a hundredth, since they depend on the order of
   * arrival.
   */
  public record WholeAlert(JsonNode json) {
    @Override
    public boolean equals(Object other) {
      boolean isExact = json.at("/window/samples").asLong() <= QuantileSketch.EXACT_VALUES;
      return other instanceof WholeAlert that
          && (isExact
              ? json.equals(that.json)
              : json.equals((a, b) -> areClose(a, b) ? 0 : 1, that.json)
                  && json.get("window").equals(that.json.get("window")));
    }

    private boolean areClose(JsonNode a, JsonNode b) {
      if (a.isFloatingPointNumber() && b.isNumber()) {
        return Math.abs(a.asDouble() - b.asDouble())
            <= 0.01 * Math.max(Math.abs(a.asDouble()), json.path("threshold").asDouble());
      }
      return a.equals(json.get("summary"))
          ? a.asText().replaceAll("[\\d.,]", "").equals(b.asText().replaceAll("[\\d.,]", ""))
          : a.equals(b);
    }

    @Override
    public int hashCode() {
      return json.get("id").hashCode();
    }
  }
}
