package io.wasserwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.wasserwatch.cli.terminal.Terminal;
import java.io.ByteArrayInputStream;
import java.io.StringWriter;
import java.util.Arrays;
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

  /** What must not depend on parallelism, transport or restarts. Repeats are kept. */
  public static List<String> essence(List<JsonNode> alerts) {
    return alerts.stream()
        .map(
            a ->
                Stream.of("time", "stream", "type", "status", "id")
                    .map(key -> a.get(key).asText())
                    .collect(Collectors.joining(" ")))
        .sorted()
        .toList();
  }
}
