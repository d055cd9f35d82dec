package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.cli.Outcome;
import io.wasserwatch.cli.local.LocalBroker;
import io.wasserwatch.cli.terminal.Scratch;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.migration.StateFormat;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.state.StoredSnapshot;
import io.wasserwatch.sketch.QuantileSketch;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What each version of the state format has written, with the alerts that it raised on the whole
 * feed. Every later one must go on from that. With {@code -Dfixtures.write}, the present version's
 * fixtures are written first.
 */
class FixturesTest {
  private static final Path FIXTURES = Path.of("src/test/fixtures");
  private static final double CUT = 16.5;

  /** Every kind of window and detector, in the middle of its episodes at the cut. */
  private static Feed feedOf(int version) {
    Feed feed =
        Feed.usual()
            .add("count", 0, Feed.END, Feed.raised(500, 13, 20))
            .add("record", 0, Feed.END, Feed.raised(600, 13, 20))
            .add("sliding", 0, Feed.END, Feed.raised(700, 22, 26))
            .addCurves("curve", 0, Feed.END, Feed.raised(0, 13, 20));
    if (version >= 2) {
      feed.addDevice("press", 14, 24);
    }
    if (version >= 3) {
      for (int i = 0; i < 6; i++) {
        feed.add("fan-" + i, 0, Feed.END, i == 0 ? Feed.raised(800, 13, 22) : second -> 800);
      }
      feed.add("mute", 0, 9, second -> 900).add("mute", 24, Feed.END, second -> 900);
      feed.add("looped", 0, Feed.END, second -> 1000).loop("looped", 12, 22, 10);
      feed.add("limited", 0, Feed.END, Feed.raised(1100, 13, 20));
    }
    return feed;
  }

  private static final String CONFIG =
      """
      streams:
        "s?": {detect: [drift, near-duplicate, outlier, silent], replays: true}
        "press/*": {detect: joint}
        "fan-?": {detect: outlier}
        mute: {silent-after: 5s}
        looped: {replays: true}
        limited: {upper-limit: 1110}
        count: {window: 100}
        record: {window: record}
        sliding: {window: 2s, slide: 1s, warm-up: 6}
      """;

  /** Samples of which a sketch keeps all, keeps the distinct values, and merges most. */
  private static final Map<String, double[]> SAMPLES =
      Map.of(
          "exact", new Random(1).doubles(200).toArray(),
          "few-values", new Random(2).ints(20_000, 0, 7).asDoubleStream().toArray(),
          "merged", new Random(3).doubles(20_000).map(Math::log).toArray());

  @TempDir Path folder;

  @BeforeAll
  static void writeIfAsked(@TempDir Path folder) throws Exception {
    if (System.getProperty("fixtures.write") == null) {
      return;
    }
    Path present = FIXTURES.resolve("v" + StateFormat.VERSION);
    Scratch.delete(present);
    Files.createDirectories(present);
    for (Map.Entry<String, double[]> samples : SAMPLES.entrySet()) {
      try (DataOutputStream out =
          new DataOutputStream(
              Files.newOutputStream(present.resolve(samples.getKey() + ".sketch")))) {
        QuantileSketch.of(Arrays.copyOf(samples.getValue(), samples.getValue().length / 2))
            .writeTo(out);
      }
    }
    // A broker of its own, so that the restoring one has never heard of its transactions.
    try (Broker broker = new Broker(folder.resolve("broker"), LocalBroker.free(0), Map.of())) {
      Site site = new Site(broker, "fixture-v" + StateFormat.VERSION, folder, 3);
      site.sendToOnePartition(feedOf(StateFormat.VERSION).between(0, CUT));
      List<JsonNode> alerts = feedOf(StateFormat.VERSION).undisturbed("--config", config(folder));
      Files.write(
          present.resolve("alerts.jsonl"),
          alerts.stream()
              .map(
                  alert ->
                      ((ObjectNode) alert.deepCopy())
                          .retain("id", "type", "status", "reason", "stream", "time")
                          .toString())
              .toList());
      assertThat(openAtTheCut(alerts))
          .containsAll(Stream.of(Alert.Type.values()).map(Alert.Type::label).toList());
      long due = alerts.stream().filter(alert -> Feed.secondOf(alert) < CUT).count();
      try (Run run =
          site.start("--config", config(folder), "--checkpoint-interval", "10m", "--control")) {
        run.until(
            () ->
                assertThat(
                        run.metrics().of(CounterName.ALERTS)
                            + run.metrics().of(CounterName.ALERTS_RESOLVED))
                    .isEqualTo(due));
        run.stop();
      }
      copy(
          site.state().resolve("savepoints").toFile().listFiles()[0].toPath(),
          present.resolve("savepoint"));
    }
  }

  /** The types of the alerts. */
  private static Collection<String> openAtTheCut(List<JsonNode> alerts) {
    Map<JsonNode, String> open = new HashMap<>();
    for (JsonNode alert : alerts) {
      if (Feed.secondOf(alert) < CUT) {
        open.compute(
            alert.get("id"), (id, was) -> alert.has("reason") ? null : alert.get("type").asText());
      }
    }
    return open.values();
  }

  static IntStream versions() {
    return IntStream.rangeClosed(1, StateFormat.VERSION);
  }

  @ParameterizedTest
  @MethodSource("versions")
  void theSavepointRestoresAndItsEpisodesGoOn(int version) throws Exception {
    Site site = restoring(version, Broker.shared());
    site.sendToOnePartition(feedOf(version).between(CUT, Feed.END));

    try (Run run = site.start("--config", config(folder), "--parallelism", 2, "--control")) {
      finishAsTheReleaseDid(version, site, run);
      assertThat(run.metrics().of(CounterName.STREAMS_RESET)).isZero();
    }
  }

  /**
   * RocksDB keeps the bytes that it restores, and migrates a state only when that is registered.
   */
  @ParameterizedTest
  @MethodSource("versions")
  void onRocksDbItSurvivesACheckpointThatMostStreamsHaveNotTouched(int version) throws Exception {
    try (Broker broker = new Broker(folder.resolve("broker"), LocalBroker.free(0), Map.of())) {
      Site site = restoring(version, broker);
      Object[] flags = {"--config", config(folder), "--state-backend", "rocksdb", "--control"};
      List<Feed.Entry> rest = new ArrayList<>(feedOf(version).between(CUT, Feed.END));
      List<Feed.Entry> few =
          rest.stream()
              .filter(one -> one.second() == CUT && one.stream().matches("s1|count"))
              .toList();
      rest.removeAll(few);
      site.sendToOnePartition(few);
      try (Run run = site.start(flags)) {
        run.untilCounted(CounterName.RECORDS, few.size());
        run.until(
            () ->
                assertThat(site.state().resolve("checkpoints"))
                    .isDirectoryRecursivelyContaining("glob:**/_metadata"));
      }
      site.sendToOnePartition(rest);
      try (Run run = site.start(flags)) {
        finishAsTheReleaseDid(version, site, run);
        assertThat(run.metrics().of(CounterName.STREAMS_RESET)).isZero();
        assertThat(run.said()).doesNotContain("restarting");
      }
    }
  }

  private Site restoring(int version, Broker broker) throws Exception {
    Site site = new Site(broker, "fixture-v" + version, folder, 3);
    copy(
        FIXTURES.resolve("v" + version).resolve("savepoint"),
        site.state().resolve("savepoints/fixture"));
    // What lies before the saved offset would be dead letters, if it were read again. From format 3
    // on the state knows that this is another topic, and reads it from its start.
    int read = version < 3 ? feedOf(version).between(0, CUT).size() : 0;
    site.sendToOnePartition(Collections.nCopies(read, new Feed.Entry(0, "x", "read before")));
    return site;
  }

  /**
   * Each alert that the release had open at the cut and ended later must end under its id. Each
   * that it raised later must come within two windows, and no other stream may alert.
   */
  private static void finishAsTheReleaseDid(int version, Site site, Run run) throws Exception {
    List<JsonNode> seen =
        Files.readAllLines(FIXTURES.resolve("v" + version).resolve("alerts.jsonl")).stream()
            .map(Outcome::parse)
            .toList();
    Set<String> earlier =
        seen.stream()
            .filter(alert -> Feed.secondOf(alert) < CUT)
            .map(alert -> alert.get("id").asText())
            .collect(Collectors.toSet());
    List<JsonNode> later = seen.stream().filter(alert -> Feed.secondOf(alert) >= CUT).toList();
    run.until(
        () -> {
          List<JsonNode> now = site.alerts();
          for (JsonNode due : later) {
            if (earlier.contains(due.get("id").asText())) {
              assertThat(now)
                  .as("the end of %s", due)
                  .anyMatch(alert -> alert.get("id").equals(due.get("id")) && alert.has("reason"));
            } else if (!due.has("reason")) {
              assertThat(now)
                  .as("a counterpart of %s", due)
                  .anyMatch(
                      alert ->
                          !alert.has("reason")
                              && kindOf(alert).equals(kindOf(due))
                              && Math.abs(Feed.secondOf(alert) - Feed.secondOf(due)) <= 2);
            }
          }
        });
    run.stop();
    assertThat(site.alerts())
        .extracting(alert -> alert.get("id").asText() + alert.get("status"))
        .doesNotHaveDuplicates();
    assertThat(site.alerts())
        .extracting(FixturesTest::kindOf)
        .isSubsetOf(later.stream().map(FixturesTest::kindOf).toList());
    assertThat(site.deadLetters()).isEmpty();
  }

  private static String kindOf(JsonNode alert) {
    return alert.get("type").asText() + " " + alert.get("stream").asText();
  }

  @ParameterizedTest
  @MethodSource("versions")
  void theSketchesAreReadAndTakeMoreSamples(int version) throws IOException {
    for (Map.Entry<String, double[]> samples : SAMPLES.entrySet()) {
      double[] all = samples.getValue();
      byte[] bytes =
          Files.readAllBytes(FIXTURES.resolve("v" + version).resolve(samples.getKey() + ".sketch"));
      QuantileSketch sketch =
          QuantileSketch.readFrom(new DataInputStream(new ByteArrayInputStream(bytes)));
      Arrays.stream(all, all.length / 2, all.length).forEach(sketch::add);
      assertThat(sketch.count()).isEqualTo(all.length);
      assertThat(Metric.wasserstein(2).distance(sketch.quantiles(), QuantileFunction.of(all)))
          .as(samples.getKey())
          .isLessThan(samples.getKey().equals("merged") ? 0.03 : 1e-12);
    }
  }

  @Test
  void stateFromALaterReleaseIsRefusedByName() {
    assertThatThrownBy(
            () ->
                new StoredSnapshot<>()
                    .readSnapshot(
                        StateFormat.VERSION + 1,
                        new DataInputDeserializer(),
                        getClass().getClassLoader()))
        .hasMessageContaining("from a later release");
  }

  private static Path config(Path folder) throws IOException {
    return Files.writeString(folder.resolve("windows.yaml"), CONFIG);
  }

  private static void copy(Path from, Path to) throws IOException {
    Files.createDirectories(to);
    for (File file : from.toFile().listFiles()) {
      Files.copy(file.toPath(), to.resolve(file.getName()));
    }
  }
}
