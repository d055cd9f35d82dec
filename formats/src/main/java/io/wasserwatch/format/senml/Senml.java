package io.wasserwatch.format.senml;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.decode.SeriesName;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.Times;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** SenML packs in JSON (RFC 8428). The unit ends a stream's name, since a name can have several. */
public final class Senml {
  /** Times below this many seconds are relative to now. */
  private static final double RELATIVE_BELOW = 1 << 28;

  private static final List<String> BASES = List.of("bn", "bt", "bu", "bv", "bs", "bver");
  private static final List<String> VALUES = List.of("v", "vs", "vb", "vd", "s");

  private final Map<String, JsonNode> bases = new HashMap<>();

  private Senml() {}

  public static boolean resembles(JsonNode pack) {
    return pack.isArray() && opensPack(pack.path(0));
  }

  /** Whether this looks like the first record of a pack. */
  public static boolean opensPack(JsonNode first) {
    return first.path("bn").isTextual()
        || first.has("bt")
        || first.has("bver")
        || (first.path("n").isTextual() && VALUES.stream().anyMatch(first::has));
  }

  public static void read(JsonNode pack, Origin origin, ObservationCollector collector) {
    if (!pack.isArray()) {
      throw new Rejection(Cause.SYNTAX, "a SenML pack must be a JSON array");
    }
    Senml reader = new Senml();
    for (JsonNode record : pack) {
      reader.takeBases(record);
      collector.part(() -> reader.record(record, origin, collector));
    }
  }

  /** What is wrong here would change the meaning of later records, and so spoils the pack. */
  private void takeBases(JsonNode record) {
    if (!record.isObject()) {
      throw new Rejection(Cause.SYNTAX, "a SenML record must be a JSON object");
    }
    for (Map.Entry<String, JsonNode> field : record.properties()) {
      String label = field.getKey();
      if (label.endsWith("_")) {
        throw new Rejection(
            Cause.SYNTAX, "the SenML label " + Quote.of(label) + " must be understood, and is not");
      } else if (BASES.contains(label)) {
        bases.put(label, field.getValue());
      }
    }
  }

  private void record(JsonNode record, Origin origin, ObservationCollector collector) {
    boolean onlySum = !record.has("v") && record.has("s");
    if (!record.has("v") && !onlySum) {
      return;
    }
    String name = base("bn").asText() + record.path("n").asText();
    String unit = (record.has("u") ? record.path("u") : base("bu")).asText();
    double seconds = number(base("bt"), "bt") + number(record.path("t"), "t");
    long time = Times.ofSeconds(seconds);
    if (seconds < RELATIVE_BELOW) {
      if (origin.time() == Times.NONE) {
        throw new Rejection(
            Cause.TIME,
            "the SenML time is relative to now, which a file does not record; add \"bt\"");
      }
      time += origin.time();
    }
    String label = onlySum ? "s" : "v";
    double value =
        record.path(label).isNull()
            ? Double.NaN
            : number(base("b" + label), "b" + label) + number(record.path(label), label);
    String stream = name.isEmpty() ? origin.stream() : name;
    String full = SeriesName.join(SeriesName.join(stream, unit), onlySum ? "sum" : "");
    collector.reading(stream.isEmpty() ? "" : full, "", time, value);
  }

  private JsonNode base(String label) {
    return bases.getOrDefault(label, MissingNode.getInstance());
  }

  private static double number(JsonNode node, String label) {
    if (!node.isNumber() && !node.isMissingNode()) {
      throw new Rejection(
          label.endsWith("t") ? Cause.TIME : Cause.VALUE,
          "the SenML label \"" + label + "\" must hold a number");
    }
    return node.asDouble();
  }
}
