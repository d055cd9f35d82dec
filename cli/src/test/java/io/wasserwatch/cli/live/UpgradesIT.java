package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.GaugeName;
import java.io.DataInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.state.KeyGroupsStateHandle;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class UpgradesIT {
  private static final int BUDGET = 48 << 10;

  @TempDir Path folder;

  @Test
  void onlyStreamsWhoseBaselineLosesItsMeaningStartOverAndTheirAlertsSayWhy() throws Exception {
    Site site = new Site(folder);
    Feed feed = new Feed().addCurves("domain", 0, 44, Feed.raised(0, 12, 99));
    List<String> streams = List.of("kept", "window", "record", "metric", "detect", "repaired");
    for (int i = 0; i < streams.size(); i++) {
      feed.add(streams.get(i), 0, 44, Feed.raised(100 * i, 12, i == 0 ? 20 : 99));
    }
    feed.add("record-copy", "record", 0, 44, 0, Feed.raised(200, 12, 99), 40);
    site.sendToOnePartition(feed.between(0, 16.5));
    try (Run run = site.start()) {
      run.until(() -> assertThat(site.alerts()).hasSize(9));
      run.stop();
    }

    Path config =
        Files.writeString(
            folder.resolve("changed.yaml"),
            """
            streams:
              kept: {warm-up: 12, accept-after: 50, radius: 4%, forget-after: 1d}
              window: {window: 2s}
              record*: {window: record}
              metric: {metric: w1}
              detect: {detect: near-duplicate}
            """);
    Object[] changed = {
      "--config", config, "--domain", "2,12", "--relearn", "rep*@2026-01-01T00:00:18Z"
    };
    site.sendToOnePartition(feed.between(16.5, 36.5));
    try (Run run = site.start(changed)) {
      run.until(
          () ->
              assertThat(endings(site))
                  .containsExactly(
                      "detect drift expired: the stream starts over, because its options have changed from w2 to w2 without drift",
                      "domain drift expired: the stream starts over, because its options have changed from l2 to l2 on 2,12",
                      "kept drift recovered",
                      "metric drift expired: the stream starts over, because its options have changed from w2 to w1",
                      "record drift expired: the stream starts over, because its --window or --slide has changed",
                      "record-copy drift expired: the stream starts over, because its --window or --slide has changed",
                      "record-copy near-duplicate expired: the stream's --window, --radius or --detect has changed",
                      "repaired drift rebaselined: a new baseline is learned, as --relearn asks",
                      "window drift expired: the stream starts over, because its --window or --slide has changed"));
      run.stop();
      assertThat(run.metrics().of(CounterName.STREAMS_RESET)).isEqualTo(6);
      assertThat(run.metrics().of(CounterName.STREAMS_RELEARNED)).isEqualTo(1);
    }

    site.sendToOnePartition(feed.between(36.5, 44));
    site.sendToOnePartition(new Feed().add("repaired", 44, 47, second -> 500).all());
    try (Run run =
        site.start(Stream.concat(Arrays.stream(changed), Stream.of("--idle", "200ms")).toArray())) {
      // The old level is news to the new baseline, and none of the other new baselines is upset.
      run.until(
          () ->
              assertThat(site.alerts())
                  .filteredOn(
                      alert ->
                          alert.get("type").asText().equals("drift")
                              && !alert.has("reason")
                              && Feed.secondOf(alert) > 16)
                  .extracting(alert -> alert.get("stream").asText() + " " + Feed.secondOf(alert))
                  .containsExactly("repaired 45.0"));
      assertThat(
              run.metrics().of(CounterName.STREAMS_RESET)
                  + run.metrics().of(CounterName.STREAMS_RELEARNED))
          .isZero();
      assertThat(run.metrics().of(GaugeName.STREAMS).sum()).isEqualTo(8);
    }
  }

  private static List<String> endings(Site site) {
    return site.alerts().stream()
        .filter(alert -> alert.hasNonNull("reason"))
        .map(
            alert ->
                Stream.of("stream", "type", "reason")
                        .map(key -> alert.get(key).asText())
                        .collect(Collectors.joining(" "))
                    + (alert.get("reason").asText().equals("recovered")
                        ? ""
                        : ": " + alert.get("summary").asText()))
        .sorted()
        .toList();
  }

  @Test
  void stateStopsGrowingStaysInItsBudgetAndDrains() throws Exception {
    Site site = new Site(folder);
    List<String> streams = List.of("sensor-a", "sensor-b", "sensor-c");
    Feed feed = new Feed();
    for (String stream : streams) {
      // All copies of one another, with a fault of a new size every 20 windows.
      feed.add(
          stream,
          "same",
          0,
          1_500,
          0,
          second -> second % 20 < 17 ? 0 : 20 + 5 * (second / 20),
          300);
    }
    long early = savedAfter(site, feed.between(0, 750), 3 * 749);
    long late = savedAfter(site, feed.between(750, 1_500), 3 * 750);

    assertThat(late).isPositive().isLessThan(early * 11 / 10).isLessThan(3 * BUDGET);

    try (Run run = site.start("--forget-after", "2s", "--idle", "100ms")) {
      run.until(
          () ->
              assertThat(site.alerts())
                  .filteredOn(alert -> alert.path("reason").asText().equals("expired"))
                  .hasSize(5));
      run.until(() -> assertThat(run.metrics().of(GaugeName.STREAMS).sum()).isZero());
      run.stop();
    }
    assertThat(keyedBytes(site)).isZero();
  }

  @Test
  void stateStopsGrowingWithEveryDetectorOn() throws Exception {
    Site site = new Site(folder);
    Feed feed = new Feed();
    for (int i = 0; i < 4; i++) {
      // Four peers, of which two are one feed, and which go over their limit now and then.
      feed.add(
          "pump-" + i + "/flow",
          "noise" + i % 3,
          0,
          1_500,
          0,
          second -> second % 50 < 47 ? 0 : 20,
          20);
    }
    String[] options =
        "--detect drift,near-duplicate,outlier,silent,joint --replays --look-back 20 --upper-limit 10"
            .split(" ");
    long early = savedAfter(site, feed.between(0, 750), 4 * 749, options);
    long late = savedAfter(site, feed.between(750, 1_500), 4 * 750, options);

    // A bucket keeps its windows of one second for the look-back, and up to ten seconds more.
    assertThat(late).isPositive().isLessThan(early * 12 / 10).isLessThan(4 * (BUDGET + 30 * 6_000));
  }

  private static long savedAfter(
      Site site, List<Feed.Entry> records, int windows, String... options) throws Exception {
    site.sendToOnePartition(records);
    try (Run run =
        site.start(
            Stream.concat(Stream.of("--forget-after", "2s"), Stream.of(options)).toArray())) {
      run.untilCounted(CounterName.WINDOWS, windows);
      run.stop();
    }
    return keyedBytes(site);
  }

  /** What the latest savepoint holds for streams, timers included. */
  private static long keyedBytes(Site site) throws IOException {
    File latest =
        Collections.max(
            List.of(site.state().resolve("savepoints").toFile().listFiles()),
            Comparator.comparingLong(File::lastModified));
    try (DataInputStream in =
        new DataInputStream(new FileInputStream(new File(latest, "_metadata")))) {
      return Checkpoints.loadCheckpointMetadata(
              in, UpgradesIT.class.getClassLoader(), latest.toString())
          .getOperatorStates()
          .stream()
          // A group's usual rate of alerts outlives its streams.
          .filter(operator -> !operator.getOperatorUid().orElse("").endsWith("incidents"))
          .flatMap(operator -> operator.getStates().stream())
          .flatMap(subtask -> subtask.getManagedKeyedState().stream())
          .mapToLong(handle -> afterHeader((KeyGroupsStateHandle) handle))
          .sum();
    }
  }

  /** The offset of a key group that holds nothing is 0. */
  private static long afterHeader(KeyGroupsStateHandle handle) {
    long size = handle.getStateSize();
    return size
        - StreamSupport.stream(handle.getGroupRangeOffsets().spliterator(), false)
            .mapToLong(group -> group.f1)
            .filter(offset -> offset > 0)
            .min()
            .orElse(size);
  }
}
