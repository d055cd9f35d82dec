package io.wasserwatch.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.Wasserwatch;
import io.wasserwatch.cli.terminal.Terminal;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Fifty minutes of readings. Pump i is off its level for five minutes from minute 14 + 3i, and
 * {@code spare} copies pump 0 from minute 10 to 28.
 */
final class Pumps {
  static final int MINUTES = 50;
  private static final long START = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();
  private static final int PUMPS = 6;
  private static List<JsonNode> alerts;

  private Pumps() {}

  static List<JsonNode> between(int firstMinute, int endMinute) {
    Random random = new Random(11);
    List<JsonNode> readings = new ArrayList<>();
    for (int second = 0; second < 60 * endMinute; second++) {
      int minute = second / 60;
      Map<String, Double> values = new TreeMap<>();
      for (int i = 0; i < PUMPS; i++) {
        boolean isOff = minute >= 14 + 3 * i && minute < 19 + 3 * i;
        values.put("pump-" + i, 20 * i + (isOff ? 6 : 0) + random.nextGaussian());
      }
      double own = 1.5 * random.nextGaussian();
      values.put("spare", minute >= 10 && minute < 28 ? values.get("pump-0") : own);
      long time = START + 1_000L * second;
      if (minute >= firstMinute) {
        values.forEach(
            (stream, value) ->
                readings.add(
                    JsonNodeFactory.instance
                        .objectNode()
                        .put("stream", stream)
                        .put("time", time)
                        .put("value", value)));
      }
    }
    return readings;
  }

  /** The alerts of an undisturbed run on all of them. */
  static synchronized List<JsonNode> alerts() throws IOException {
    if (alerts == null) {
      String input =
          between(0, MINUTES).stream().map(reading -> reading + "\n").collect(Collectors.joining());
      StringWriter out = new StringWriter();
      StringWriter err = new StringWriter();
      Terminal terminal = new Terminal(new ByteArrayInputStream(input.getBytes(UTF_8)), out, err);
      assertThat(Wasserwatch.run(terminal, "run", "-", "--window=1m")).as("%s", err).isZero();
      alerts =
          new ObjectMapper()
              .readerFor(JsonNode.class)
              .<JsonNode>readValues(out.toString())
              .readAll();
    }
    return alerts;
  }

  /** A copy of a pump's first alert record of the given status. */
  static ObjectNode alert(int pump, String status) throws IOException {
    return alerts().stream()
        .filter(
            alert ->
                alert.get("stream").asText().equals("pump-" + pump)
                    && alert.get("status").asText().equals(status))
        .findFirst()
        .orElseThrow()
        .deepCopy();
  }
}
