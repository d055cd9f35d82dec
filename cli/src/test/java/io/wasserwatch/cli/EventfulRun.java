package io.wasserwatch.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** One real run, shared by tests, in which every type of alert fires and is resolved. */
public record EventfulRun(
    List<JsonNode> alerts, List<JsonNode> scores, List<JsonNode> deadLetters, Path report) {
  /** Markup, a template's marker, and characters that end a line or turn the text. It drifts. */
  public static final String AWKWARD =
      "</script><img src=x onerror=\"document.title='ran'\"><!-- {{script}} $1 \\ 水\u2028\u202e\n.";

  public static final int MINUTES = 60;

  private static @Nullable EventfulRun only;

  public static synchronized EventfulRun get() throws IOException {
    if (only == null) {
      only = run(Files.createDirectories(Path.of("target", "eventful-run")));
    }
    return only;
  }

  private static EventfulRun run(Path folder) throws IOException {
    Path input = Files.write(folder.resolve("fleet.jsonl"), lines());
    Files.write(input, new byte[] {'{', (byte) 0xff, '\n'}, StandardOpenOption.APPEND);
    Path known =
        Files.writeString(
            folder.resolve("known.jsonl"), batch("<b>leak</b>", "", 0, noise(new Random(1), 104)));
    Path scores = folder.resolve("scores.jsonl");
    Path letters = folder.resolve("letters.jsonl");
    Path report = folder.resolve("report.html");
    Outcome outcome =
        Outcome.of(
            "run",
            input,
            "--detect",
            "drift,near-duplicate,outlier,silent,joint",
            "--replays",
            "--config",
            Files.writeString(
                folder.resolve("limits.yaml"), "streams:\n  fan-0: {upper-limit: 503}\n"),
            "--references",
            known,
            "--scores",
            scores,
            "--dead-letters",
            letters,
            "--report",
            report);
    return new EventfulRun(outcome.json(), read(scores), read(letters), report);
  }

  public static List<JsonNode> read(Path file) throws IOException {
    return Files.readAllLines(file).stream().map(Outcome::parse).toList();
  }

  /** Every fault lasts from minute 30 to minute 44. */
  private static List<String> lines() {
    Random random = new Random(11);
    Random machine = new Random(12);
    List<String> lines = new ArrayList<>();
    List<double[]> tape = new ArrayList<>();
    for (int minute = 0; minute < MINUTES; minute++) {
      boolean faulty = minute >= 30 && minute < 45;
      lines.add(batch(AWKWARD, "", minute, noise(random, faulty ? 104 : 100)));
      double[] original = noise(random, 200);
      lines.add(batch("tank-a", "", minute, original));
      lines.add(batch("tank-b", "", minute, faulty ? original : noise(random, 200.5)));
      tape.add(faulty ? tape.get(minute - 20) : noise(random, 300));
      lines.add(batch("looped", "", minute, tape.get(minute)));
      if (!faulty) {
        lines.add(batch("mute", "", minute, noise(random, 400)));
      }
      for (int fan = 0; fan < 6; fan++) {
        lines.add(
            batch("fan-" + fan, "fans", minute, noise(random, faulty && fan == 0 ? 505 : 500)));
      }
      ObjectNode stroke = record("valve", "", minute);
      ArrayNode y = stroke.putArray("y");
      for (int x = 0; x <= 50; x++) {
        y.add(x + (faulty && x > 28 && x < 36 ? 15 : 0) + 0.3 * random.nextGaussian());
      }
      lines.add(stroke.toString());
      for (int second = 0; second < 60; second++) {
        double load = machine.nextGaussian();
        long time = SmallFleet.START + 60_000L * minute + 1000L * second;
        lines.add(record("press/amps", "", 0).put("time", time).put("value", 50 + load).toString());
        lines.add(
            record("press/force", "", 0)
                .put("time", time)
                .put("value", 900 + (faulty ? -9 : 9) * load + 4 * machine.nextGaussian())
                .toString());
      }
    }
    lines.add("not JSON");
    lines.add("{\"stream\":\"x\",\"time\":\"noon\",\"value\":1}");
    lines.add("{\"stream\":\"x\",\"time\":" + SmallFleet.START + ",\"values\":[]}");
    return lines;
  }

  private static double[] noise(Random random, double level) {
    return DoubleStream.generate(() -> level + random.nextGaussian()).limit(100).toArray();
  }

  private static String batch(String stream, String group, int minute, double[] values) {
    ObjectNode record = record(stream, group, minute);
    Arrays.stream(values).forEach(record.putArray("values")::add);
    return record.toString();
  }

  private static ObjectNode record(String stream, String group, int minute) {
    ObjectNode record = JsonNodeFactory.instance.objectNode();
    record.put("stream", stream).put("time", SmallFleet.START + 60_000L * minute);
    return group.isEmpty() ? record : record.put("group", group);
  }
}
