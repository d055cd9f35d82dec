package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.job.metric.CounterName;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Topics and clocks of the kinds that have broken other stream processors. */
@Tag("slow")
class OddTopicsIT {
  /** In a file, a stream whose clock is off ends at another time than the rest, and is silent. */
  private static final String WITHOUT_SILENCE = "--detect=drift,near-duplicate";

  @TempDir Path folder;

  @Test
  void emptyPartitionsAndTombstonesHoldNothingUp() throws Exception {
    Site site = new Site(folder);
    List<Feed.Entry> tombstone = List.of(new Feed.Entry(0, "s0", null));
    site.sendToOnePartition(Site.USUAL.between(0, 20));
    site.sendToOnePartition(tombstone);
    site.sendToOnePartition(Site.USUAL.between(20, Feed.END));
    site.send(site.topic(), tombstone, stream -> 1);
    try (Run run = site.start("--parallelism", 4)) {
      run.finishWith(Site.usualAlerts());
    }
  }

  @Test
  void theLastWindowClosesWhenAllIsQuietBehindTransactionMarkers() throws Exception {
    Site site = new Site(folder);
    Feed feed = new Feed().add("a", 0, 13, Feed.raised(0, 12, 13)).add("b", 0, 13, second -> 100);
    Feed aborted = new Feed().add("b", 12, 14, second -> 900);
    try (KafkaProducer<String, String> producer =
        site.broker.producer(Map.of("transactional.id", site.name))) {
      producer.initTransactions();
      write(producer, site, feed, 0);
      producer.commitTransaction();
      for (int partition = 0; partition < 2; partition++) {
        write(producer, site, aborted, partition);
        producer.abortTransaction();
      }
    }
    try (Run run = site.start("--idle", "500ms")) {
      run.finishWith(feed.undisturbed());
      assertThat(run.metrics().of(CounterName.RECORDS)).isEqualTo(feed.all().size());
    }
  }

  private static void write(
      KafkaProducer<String, String> producer, Site site, Feed feed, int partition)
      throws Exception {
    producer.beginTransaction();
    for (Feed.Entry one : feed.all()) {
      producer.send(new ProducerRecord<>(site.topic(), partition, one.stream(), one.json())).get();
    }
  }

  @Test
  void devicesADayFastOrMinutesBehindGetTheirAlertsAndHarmNobody() throws Exception {
    Site site = new Site(folder);
    Feed feed =
        Feed.usual()
            .add("fast", "fast", 0, Feed.END, Feed.DAY, Feed.raised(500, 20, 25), 40)
            .add("lagging", "lagging", 0, Feed.END, -300, Feed.raised(600, 20, 25), 40);
    List<JsonNode> expected = feed.undisturbed(WITHOUT_SILENCE);
    assertThat(expected)
        .extracting(alert -> alert.get("stream").asText())
        .contains("fast", "lagging");
    site.sendToOnePartition(feed.between(0, 16.5));
    try (Run run = site.start(WITHOUT_SILENCE)) {
      run.untilAlerted(Site.usualAlerts(), 15);
      site.sendToOnePartition(feed.between(16.5, Feed.END));
      run.finishWith(expected);
      assertThat(run.metrics().of(CounterName.WINDOWS_OUT_OF_STEP)).isPositive();
    }
  }

  @Test
  void aStreamThatStopsForADayGoesOnWithItsBaseline() throws Exception {
    Site site = new Site(folder);
    Feed feed =
        new Feed()
            .add("pump", 0, 12, second -> 0)
            .add("pump", Feed.DAY, Feed.DAY + 4, second -> 20);
    for (int second = 0; second <= Feed.DAY + 1_200; second += 600) {
      feed.add("a", second, second + 1, any -> 100).add("b", second, second + 1, any -> 200);
    }
    List<JsonNode> expected = feed.undisturbed(WITHOUT_SILENCE);
    assertThat(expected)
        .anyMatch(
            alert ->
                Feed.secondOf(alert) == Feed.DAY + 1
                    && alert.get("stream").asText().equals("pump"));
    site.sendToOnePartition(feed.between(0, Feed.DAY));
    try (Run run = site.start(WITHOUT_SILENCE)) {
      run.untilCounted(CounterName.WINDOWS, 12 + 2 * 140);
      site.sendToOnePartition(feed.between(Feed.DAY, 2 * Feed.DAY));
      run.finishWith(expected);
    }
  }

  @Test
  void aStreamThatEndsFarAheadOfAReplayedFleetGetsItsLastWindows() throws Exception {
    Site site = new Site(folder);
    Feed feed =
        new Feed()
            .add("a", 0, 12, second -> 100)
            .add("b", 0, 12, second -> 200)
            .add("longest", 0, 12, second -> 0)
            .add("longest", 1_800, 1_804, Feed.raised(0, 1_803, 1_804));
    site.send(site.topic(), feed.all(), stream -> stream.equals("longest") ? 1 : 0);
    try (Run run = site.start(WITHOUT_SILENCE, "--idle", "500ms")) {
      run.finishWith(feed.undisturbed(WITHOUT_SILENCE));
    }
  }

  @Test
  void aBrokerWithDefaultLimitsTakesTheTransactionsAndTheLargestDeadLetter() throws Exception {
    Site site = new Site(folder);
    site.sendToOnePartition(List.of(new Feed.Entry(0, "x", "\u0001".repeat(1_000_000))));
    try (Run run = site.start()) {
      run.until(() -> assertThat(site.deadLetters()).hasSize(1));
      assertThat(site.deadLetters().get(0).get("source").asText()).contains(site.topic());
      assertThat(run.said()).isEmpty();
    }
  }

  @Test
  void windowsWaitForATransactionThatIsOpen() throws Exception {
    Site site = new Site(folder);
    Feed held = new Feed().add("held", 0, 30, Feed.raised(500, 12, 17));
    Feed all =
        Feed.usual()
            .add("held", 0, 30, Feed.raised(500, 12, 17))
            .add("twin", "held", 0, 30, 0, Feed.raised(500, 12, 17), 40);
    try (KafkaProducer<String, String> producer =
        site.broker.producer(Map.of("transactional.id", "open-" + site.name))) {
      producer.initTransactions();
      write(producer, site, held, 1);
      List<Feed.Entry> others =
          all.all().stream().filter(one -> !one.stream().equals("held")).toList();
      site.sendToOnePartition(others);
      try (Run run = site.start()) {
        run.untilCounted(CounterName.RECORDS, others.size());
        Thread.sleep(5_000);
        assertThat(run.metrics().of(CounterName.WINDOWS)).isZero();
        producer.commitTransaction();
        run.finishWith(all.undisturbed());
      }
    }
  }
}
