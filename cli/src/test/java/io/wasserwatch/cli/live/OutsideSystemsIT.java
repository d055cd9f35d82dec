package io.wasserwatch.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.job.metric.CounterName;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker that deletes what the job still wants, and input that the job must speak up about. */
@Tag("slow")
class OutsideSystemsIT {
  @TempDir Path folder;

  @Test
  void aDeletedTopicWithAnEmptyPartitionIsDroppedAndReadAgainOnceItIsBack() throws Exception {
    Site site = new Site(folder);
    String extra = site.name + ".readings2";
    site.create(extra, 2);
    site.send(Site.USUAL.between(0, 20));
    try (Run run = site.start("--topic-pattern", site.name + ".readings.*")) {
      run.untilAlerted(Site.usualAlerts(), 18);
      run.stop();
    }
    site.broker.admin().deleteTopics(List.of(extra)).all().get();
    site.send(Site.USUAL.between(20, 30));
    try (Run run = site.start("--topic-pattern", site.name + ".readings.*")) {
      run.untilAlerted(Site.usualAlerts(), 28);
      run.until(
          () -> assertThat(run.said()).contains(extra + " is gone").doesNotContain("restarting"));
      site.create(extra, 1);
      site.send(extra, Site.USUAL.between(30, Feed.END), any -> 0);
      run.untilAlerted(Site.usualAlerts(), Feed.END);
    }
  }

  @Test
  void fromLatestResumesAtTheEarliestRecordThatRetentionHasLeft() throws Exception {
    Site site = new Site(folder);
    List<Feed.Entry> records = new Feed().add("s", 0, 50, second -> 0).all();
    site.sendToOnePartition(records.subList(0, 10));
    try (Run run = site.start("--from", "latest")) {
      run.until(
          () ->
              assertThat(site.state().resolve("checkpoints"))
                  .isDirectoryRecursivelyContaining("glob:**/chk-3/_metadata"));
      run.stop();
    }
    site.sendToOnePartition(records.subList(10, 100));
    site.broker
        .admin()
        .deleteRecords(
            Map.of(new TopicPartition(site.topic(), 0), RecordsToDelete.beforeOffset(40)))
        .all()
        .get();
    try (Run run = site.start("--from", "latest")) {
      run.until(() -> assertThat(run.said()).contains("deleted up to 30 records"));
      assertThat(run.metrics().of(CounterName.RECORDS)).isEqualTo(60);
      assertThat(run.metrics().of(CounterName.RECORDS_LOST)).isEqualTo(30);
    }
  }

  @Test
  void historyOlderThanForgetAfterIsDroppedAndSaidEvenIfItComesWithThePresent() throws Exception {
    Site site = new Site(folder);
    site.sendToOnePartition(
        new Feed()
            .add("s", 0, 20, second -> 0)
            .add("s", 8 * Feed.DAY, 8 * Feed.DAY + 6, second -> 50)
            .all());
    try (Run run = site.start("--forget-after", "7d", "--detect", "drift")) {
      run.until(() -> assertThat(run.said()).contains("--learn-from keeps history"));
      run.stop();
    }
    assertThat(site.alerts()).isEmpty();
  }

  @Test
  void aLiveJobSaysWhatItTakesAStreamFor() throws Exception {
    Site site = new Site(folder);
    site.sendToOnePartition(
        IntStream.range(0, 300)
            .mapToObj(
                i ->
                    new Feed.Entry(
                        0,
                        "s",
                        "{\"stream\":\"link\",\"time\":"
                            + (Feed.START + 100L * i)
                            + ",\"value\":"
                            + i
                            + "}"))
            .toList());
    try (Run run = site.start()) {
      run.until(() -> assertThat(run.said()).contains("Only rising so far", "--rate", "'link'"));
    }
  }

  @Test
  void aSchemaIdInAHeaderIsNamedAsTheCause() throws Exception {
    Site site = new Site(folder);
    try (KafkaProducer<String, String> producer = site.broker.producer(Map.of())) {
      ProducerRecord<String, String> record = new ProducerRecord<>(site.topic(), "\2\4");
      record.headers().add("__value_schema_id", Arrays.copyOf(new byte[] {1}, 17));
      producer.send(record).get();
    }
    try (Run run = site.start()) {
      run.until(
          () ->
              assertThat(site.deadLetters())
                  .singleElement()
                  .asString()
                  .contains("prefix or header; give --schema-registry"));
    }
  }
}
