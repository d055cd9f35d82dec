package io.wasserwatch.job.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.wasserwatch.format.KafkaMessage;
import io.wasserwatch.job.edge.Arrivals;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WatermarkedReaderTest {
  private OneInputStreamOperatorTestHarness<KafkaMessage, SourceRecord> reader;

  @BeforeEach
  void holdAReading() throws Exception {
    reader = new OneInputStreamOperatorTestHarness<>(new WatermarkedReader(Settings.DEFAULTS));
    reader.setup(Serializers.SOURCE_RECORD.info().createSerializer(null));
    reader.open();
    byte[] reading = "{\"stream\": \"a\", \"time\": 1772366400, \"value\": 7}".getBytes(UTF_8);
    reader.processElement(new KafkaMessage("", 0, 0, -1, null, reading), 0);
    assertThat(reader.getOutput()).isEmpty();
  }

  @AfterEach
  void close() throws Exception {
    reader.close();
  }

  @Test
  void aReadingLeavesBeforeTheWatermark() throws Exception {
    reader.processWatermark(1);
    assertThat(reader.getOutput()).hasExactlyElementsOfTypes(StreamRecord.class, Watermark.class);
  }

  @Test
  void aReadingLeavesBeforeTheInputIsCalledIdle() throws Exception {
    reader.processWatermarkStatus(WatermarkStatus.IDLE);
    assertThat(reader.getOutput())
        .hasExactlyElementsOfTypes(StreamRecord.class, WatermarkStatus.class);
  }

  @Test
  void aReadingLeavesBeforeACheckpoint() throws Exception {
    reader.prepareSnapshotPreBarrier(1);
    assertThat(reader.extractOutputValues())
        .singleElement()
        .isInstanceOfSatisfying(
            Arrivals.class,
            read ->
                assertThat(read.all()).extracting(Arrivals.Arrival::reading).containsExactly(7.0));
  }
}
