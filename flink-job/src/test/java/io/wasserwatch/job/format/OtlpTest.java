package io.wasserwatch.job.format;

import static io.wasserwatch.job.format.Taken.fromTopic;
import static io.wasserwatch.job.format.Taken.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.metrics.v1.MetricsData;
import io.wasserwatch.job.option.Settings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OtlpTest {
  static final String JSON =
      "{'resourceMetrics':[{'resource':{'attributes':[{'key':'host','value':{'stringValue':'a'}},"
          + "{'key':'telemetry.sdk.version','value':{'stringValue':'1'}}]},'scopeMetrics':[{'metrics':["
          + "{'name':'temp','gauge':{'dataPoints':[{'timeUnixNano':'1767225600000000000','asInt':'21',"
          + "'attributes':[{'key':'core','value':{'intValue':'3'}}]}]}}]}]}]}";
  private static final String GAUGE = "temp/core=3,host=a 2026-01-01T00:00:00Z [21.0]";

  static byte[] protobuf() {
    MetricsData.Builder data = MetricsData.newBuilder();
    var resource = data.addResourceMetricsBuilder();
    resource
        .getResourceBuilder()
        .addAttributes(
            KeyValue.newBuilder()
                .setKey("host")
                .setValue(AnyValue.newBuilder().setStringValue("a")));
    resource
        .addScopeMetricsBuilder()
        .addMetricsBuilder()
        .setName("temp")
        .getGaugeBuilder()
        .addDataPointsBuilder()
        .setTimeUnixNano(1_767_225_600_000_000_000L)
        .setAsInt(21)
        .addAttributes(
            KeyValue.newBuilder().setKey("core").setValue(AnyValue.newBuilder().setIntValue(3)));
    return data.build().toByteArray();
  }

  @Test
  void aGaugeIsAReadingInJsonAndInProtobuf() {
    assertThat(fromTopic(json(JSON)).lines()).containsExactly(GAUGE);
    assertThat(fromTopic("\n" + json(JSON)).lines()).containsExactly(GAUGE);
    assertThat(fromTopic(protobuf(), new MessageDecoder(Settings.DEFAULTS)).lines())
        .containsExactly(GAUGE);
  }

  @Test
  void aFileHoldsOneMessageOrSeveralWithTheirLengths(@TempDir Path folder) throws IOException {
    byte[] one = protobuf();
    byte[] two =
        ByteBuffer.allocate(2 * one.length + 8)
            .putInt(one.length)
            .put(one)
            .putInt(one.length)
            .put(one)
            .array();
    assertThat(Taken.fromFile(Files.write(folder.resolve("one"), one)).lines())
        .containsExactly(GAUGE);
    assertThat(Taken.fromFile(Files.write(folder.resolve("two"), two)).lines())
        .containsExactly(GAUGE, GAUGE);
  }
}
