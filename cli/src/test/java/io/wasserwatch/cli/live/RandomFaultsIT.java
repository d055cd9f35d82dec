package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.detect.episode.Alert;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Faults that a seed draws, against a live job with every detector on. {@code -Dseeds=1-20} or
 * {@code -Dseeds=3,8} chooses the seeds.
 */
@Tag("slow")
@EnabledOnOs(OS.LINUX)
class RandomFaultsIT {
  /** Alerts leave in the order of time, so with this stream's, all earlier output is committed. */
  private static final String LAST = "last";

  private static final Feed FEED = feed();

  private static Path config;
  private static double horizon;
  private static List<JsonNode> alerts;
  private static List<JsonNode> scores;

  /** What ends or befalls one life of the job. */
  private enum Fault {
    KILL,
    KILL_AT_THE_START,
    STOP,
    STOP_AND_CHANGE_BACKEND,
    OUTAGE,
    OUTAGE_AND_KILL
  }

  private static Feed feed() {
    Feed feed = Feed.usual().addDevice("press", 20, 30);
    IntStream.range(0, 6)
        .forEach(
            i ->
                feed.add(
                    "fan-" + i, 0, Feed.END, i == 0 ? Feed.raised(500, 22, 34) : second -> 500));
    return feed.add("mute", 0, 19, second -> 600)
        .add("mute", 33, Feed.END, second -> 600)
        .add("looped", 0, Feed.END, second -> 700)
        .loop("looped", 24, 36, 15)
        .add(LAST, 0, Feed.END, Feed.raised(800, Feed.END - 6, Feed.END));
  }

  static LongStream seeds() {
    return Stream.of(System.getProperty("seeds", "1").split(",", -1))
        .map(range -> range.split("-", -1))
        .flatMapToLong(
            ends ->
                LongStream.rangeClosed(
                    Long.parseLong(ends[0]), Long.parseLong(ends[ends.length - 1])));
  }

  @BeforeAll
  static void runUndisturbed(@TempDir Path folder) throws Exception {
    config =
        Files.writeString(
            folder.resolve("all.yaml"),
            """
        detect: [drift, near-duplicate, outlier, silent, joint]
        replays: true
        silent-after: 5s
        streams: {s1: {upper-limit: 110}}
        """);
    Site site = site(folder);
    site.send(FEED.all());
    try (Run run = site.start(flags(site, "heap", 1))) {
      run.until(() -> assertThat(lastAlert(site)).isPresent());
      run.stop();
    }
    horizon = Feed.secondOf(lastAlert(site).orElseThrow());
    alerts = upToHorizon(site.alerts());
    scores = upToHorizon(scores(site));
    assertThat(alerts)
        .extracting(alert -> alert.get("type").asText())
        .containsAll(Stream.of(Alert.Type.values()).map(Alert.Type::label).toList());
    assertThat(scores).hasSizeGreaterThan(15 * 40);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void theCommittedAlertsAndScoresAreThoseOfAnUndisturbedRun(long seed, @TempDir Path folder)
      throws Exception {
    SplittableRandom random = new SplittableRandom(seed);
    List<Fault> faults =
        new ArrayList<>(List.of(Fault.KILL, Fault.STOP_AND_CHANGE_BACKEND, Fault.OUTAGE));
    faults.add(Fault.values()[random.nextInt(Fault.values().length)]);
    Collections.shuffle(faults, new Random(random.nextLong()));
    double[] cuts = random.doubles(2L * faults.size(), 8, 42).sorted().toArray();
    Site site = site(folder);
    List<String> story = new ArrayList<>();
    boolean isOnHeap = random.nextBoolean();
    double sent = 0;
    for (int i = 0; i < faults.size(); i++) {
      Fault fault = faults.get(i);
      Object[] flags = flags(site, isOnHeap ? "heap" : "rocksdb", random.nextInt(1, 4));
      // A backlog waits for each life, and more comes just before its fault.
      site.send(FEED.between(sent, cuts[2 * i]));
      sent = cuts[2 * i + 1];
      story.add("%s at %.1f s with %s".formatted(fault, sent, Arrays.asList(flags).subList(0, 4)));
      live(site, flags, fault, cuts[2 * i], sent, random);
      isOnHeap ^= fault == Fault.STOP_AND_CHANGE_BACKEND;
    }
    site.send(FEED.between(sent, Feed.END));
    try (Product run =
        new Product(
            folder,
            Map.of(),
            "run",
            site.flags(flags(site, isOnHeap ? "heap" : "rocksdb", random.nextInt(1, 4))))) {
      run.until(() -> assertThat(lastAlert(site)).as("%s: %s", story, run.printed()).isPresent());
      assertThat(run.listening()).isEmpty();
      assertThat(run.ctrlC()).as(run.printed()).isZero();
      assertThat(run.printed()).doesNotContain("warning: ", "Exception");
    }
    assertSame(story, upToHorizon(site.alerts()), alerts);
    assertSame(story, upToHorizon(scores(site)), scores);
    assertThat(site.deadLetters()).as("%s", story).isEmpty();
  }

  /** Only a process can be killed. The other lives are in this one, where they start sooner. */
  private static void live(
      Site site, Object[] flags, Fault fault, double from, double to, SplittableRandom random)
      throws Exception {
    Duration outage = Duration.ofMillis(random.nextInt(5_000));
    int delay = random.nextInt(800);
    if (fault.name().contains("KILL")) {
      try (Product run = new Product(site.folder, Map.of(), "run", site.flags(flags))) {
        run.until(() -> assertThat(run.printed()).contains("The state is kept in"));
        if (fault != Fault.KILL_AT_THE_START) {
          run.until(() -> assertScoredUpTo(site, from));
        }
        site.send(FEED.between(from, to));
        Thread.sleep(fault == Fault.KILL_AT_THE_START ? 4L * delay : delay);
        if (fault == Fault.OUTAGE_AND_KILL) {
          site.broker.stop();
          Thread.sleep(outage.toMillis());
        }
      }
      if (fault == Fault.OUTAGE_AND_KILL) {
        site.broker.start();
        site.awaitPartitions(site.topic(), 3);
      }
      return;
    }
    try (Run run = site.start(flags)) {
      run.until(() -> assertScoredUpTo(site, from));
      site.send(FEED.between(from, to));
      Thread.sleep(delay);
      if (fault == Fault.OUTAGE) {
        site.broker.restartAfter(outage);
        site.awaitPartitions(site.topic(), 3);
        run.until(() -> assertScoredUpTo(site, to));
      }
      run.stop();
    }
  }

  private static Site site(Path folder) throws Exception {
    Site site = new Site(folder);
    site.create(site.name + ".scores", 1);
    return site;
  }

  private static Object[] flags(Site site, String backend, int parallelism) {
    return new Object[] {
      "--state-backend",
      backend,
      "--parallelism",
      parallelism,
      "--config",
      config,
      "--scores-topic",
      site.name + ".scores",
      "--control"
    };
  }

  private static List<JsonNode> scores(Site site) {
    return site.broker.committed(site.name + ".scores");
  }

  private static void assertScoredUpTo(Site site, double second) {
    assertThat(scores(site).stream().mapToDouble(Feed::secondOf).max().orElse(0))
        .isGreaterThan(second - 2);
  }

  private static Optional<JsonNode> lastAlert(Site site) {
    return site.alerts().stream()
        .filter(
            alert ->
                alert.get("stream").asText().equals(LAST)
                    && alert.get("type").asText().equals("drift"))
        .findFirst();
  }

  private static List<JsonNode> upToHorizon(List<JsonNode> records) {
    return records.stream().filter(record -> Feed.secondOf(record) < horizon).toList();
  }

  /** Shows only the records that differ. */
  private static void assertSame(
      List<String> story, List<JsonNode> found, List<JsonNode> expected) {
    List<JsonNode> extra = new ArrayList<>(found);
    List<JsonNode> missing = expected.stream().filter(record -> !extra.remove(record)).toList();
    assertThat(Map.of("extra", extra, "missing", missing))
        .as("%s", story)
        .isEqualTo(Map.of("extra", List.of(), "missing", List.of()));
  }
}
