package io.wasserwatch.format;

import static io.wasserwatch.format.Taken.fromTopic;
import static io.wasserwatch.format.Taken.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.metrics.v1.MetricsData;
import io.wasserwatch.format.recognition.MessageDecoder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
    assertThat(fromTopic(protobuf(), new MessageDecoder(Taken.settings())).lines())
        .containsExactly(GAUGE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      sum                  | 2 | 'asDouble':5 | m/rate counter [2000.0, 5.0]
      sum                  | 1 | 'asDouble':5 | m/rate [2.5]
      histogram            | 1 | 'explicitBounds':[1,2],'bucketCounts':['3','0','4'] | m histogram [1.0, 1.0, 3.0, 2.0, 2.0, 4.0]
      histogram            | 1 | 'explicitBounds':[1,2],'bucketCounts':[3,1,4],'min':0.5,'max':9 | m histogram [0.5, 1.0, 3.0, 1.0, 2.0, 1.0, 2.0, 9.0, 4.0]
      histogram            | 2 | 'explicitBounds':[1,2],'bucketCounts':[0,1,0] | m cumulative-histogram [2000.0, 1.0, 2.0, 1.0]
      histogram            | 1 | 'count':4,'sum':10 | m histogram [2.5, 2.5, 4.0]
      histogram            | 1 | 'explicitBounds':[1,2],'bucketCounts':[1] | a histogram needs one count more than it has bounds
      exponentialHistogram | 1 | 'scale':-1,'zeroCount':2,'positive':{'offset':1,'bucketCounts':[5]},'negative':{'offset':-1,'bucketCounts':[1,3]} | m histogram [-4.0, -1.0, 3.0, -1.0, -0.25, 1.0, 0.0, 0.0, 2.0, 4.0, 16.0, 5.0]
      exponentialHistogram | 2 | 'scale':1,'positive':{'offset':1,'bucketCounts':[5]} | m cumulative-histogram [2000.0, 1.4142135623730951, 2.0, 5.0]
      """)
  void sumsAndHistogramsFollowTheSpecification(
      String type, int temporality, String point, String expected) {
    String record =
        "{'resourceMetrics':[{'scopeMetrics':[{'metrics':[{'name':'m','%s':{'isMonotonic':true,'aggregationTemporality':%d,'dataPoints':[{'startTimeUnixNano':'2000000000','timeUnixNano':'4000000000',%s}]}}]}]}]}"
            .formatted(type, temporality, point);
    assertThat(fromTopic(json(record)).lines())
        .map(line -> line.replace(" 1970-01-01T00:00:04Z", ""))
        .containsExactly(expected);
  }

  private static List<String> namesOf(String key, String value, String... scopes) {
    String metrics =
        "'metrics':[{'name':'m','gauge':{'dataPoints':[{'timeUnixNano':'1','asInt':'1'}]}}]";
    String record =
        "{'resourceMetrics':[{'resource':{'attributes':[{'key':'%s','value':{'stringValue':'%s'}}]},'scopeMetrics':[%s]}]}"
            .formatted(
                key,
                value,
                Stream.of(scopes)
                    .map(scope -> "{'scope':" + scope + "," + metrics + "}")
                    .collect(Collectors.joining(",")));
    return fromTopic(json(record)).lines().stream()
        .map(line -> line.substring(0, line.indexOf(' ')))
        .toList();
  }

  @Test
  void scopesKeepMetricsOfOneNameApartWhateverTheirVersions() {
    assertThat(
            namesOf(
                "host",
                "a",
                "{'name':'jetty','version':'1'}",
                "{'name':'jetty','version':'2'}",
                "{'name':'netty'}",
                "{'name':'netty','attributes':[{'key':'pool','value':{'intValue':2}}]}"))
        .containsExactly(
            "m/host=a,otel.scope.name=jetty",
            "m/host=a,otel.scope.name=jetty",
            "m/host=a,otel.scope.name=netty",
            "m/host=a,otel.scope.name=netty,otel.scope.pool=2");
  }

  @ParameterizedTest
  @CsvSource({
    "service.instance.id, 627cc493-f310-47de-96bd-71410b7dec09, false",
    "service.instance.id, 4D63009A-8D0F-11EE-AAD7-4C796ED8E320, false",
    "service.instance.id, 2ed6657d-e927-568b-95e1-2665a8aea6a2, true",
    "service.instance.id, db-3:9100, true",
    "device.id, 627cc493-f310-47de-96bd-71410b7dec09, true",
    "container.id, a3bf90e006b2, false",
    "k8s.pod.uid, 275ecb36-5aa8-4c2a-9c47-d8bb681b9aff, false",
    "k8s.container.restart_count, 3, false"
  })
  void anAttributeNamesAStreamOnlyIfItOutlastsARestart(String key, String value, boolean lasts) {
    assertThat(namesOf(key, value, "{}")).containsExactly(lasts ? "m/" + key + "=" + value : "m");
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
