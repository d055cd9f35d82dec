package io.wasserwatch.job.format;

import com.google.protobuf.InvalidProtocolBufferException;
import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.metrics.v1.DataPointFlags;
import io.opentelemetry.proto.metrics.v1.Metric;
import io.opentelemetry.proto.metrics.v1.MetricsData;
import io.opentelemetry.proto.metrics.v1.NumberDataPoint;
import io.opentelemetry.proto.metrics.v1.ResourceMetrics;
import io.opentelemetry.proto.metrics.v1.ScopeMetrics;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** OpenTelemetry's metrics. A stream is a metric with its resource's and its point's attributes. */
final class Otlp {
  /** The tag of the message's first and only field. */
  static final byte FIRST_BYTE = 0x0A;

  /** These describe the software, and change with each start or release. */
  private static final Pattern PASSING =
      Pattern.compile(
          "(telemetry|os)\\..*|process\\.(?!executable\\.name).*|.*\\.version|host\\.(arch|ip|mac)");

  private final Gatherer gatherer;
  private final Origin origin;
  private final SortedMap<String, String> resource = new TreeMap<>();

  private Otlp(Gatherer gatherer, Origin origin) {
    this.gatherer = gatherer;
    this.origin = origin;
  }

  /** Null if the bytes are no protobuf message of metrics. */
  static @Nullable MetricsData parse(byte[] bytes, int from, int to) {
    if (to - from > Limits.BINARY_BYTES) {
      throw Limits.binaryTooLong();
    }
    try {
      MetricsData data = MetricsData.parser().parseFrom(bytes, from, to - from);
      boolean filled =
          data.getResourceMetricsList().stream()
              .anyMatch(one -> one.hasResource() || one.getScopeMetricsCount() > 0);
      return filled ? data : null;
    } catch (InvalidProtocolBufferException other) {
      return null;
    }
  }

  static void read(MetricsData data, Origin origin, Gatherer gatherer) {
    for (ResourceMetrics metrics : data.getResourceMetricsList()) {
      Otlp reader = new Otlp(gatherer, origin);
      put(metrics.getResource().getAttributesList(), reader.resource);
      reader.resource.keySet().removeIf(PASSING.asMatchPredicate());
      Limits.checkName(SeriesName.of("", reader.resource));
      for (ScopeMetrics scope : metrics.getScopeMetricsList()) {
        scope.getMetricsList().forEach(reader::metric);
      }
    }
  }

  private void metric(Metric metric) {
    String name = metric.getName();
    metric.getGauge().getDataPointsList().forEach(point -> gatherer.part(() -> gauge(name, point)));
    metric.getSum().getDataPointsList().forEach(point -> gatherer.part(() -> gauge(name, point)));
  }

  private void gauge(String metric, NumberDataPoint point) {
    Place place = place(metric, point.getAttributesList(), point.getTimeUnixNano());
    gatherer.reading(place.stream(), place.group(), place.time(), valueOf(point));
  }

  private static double valueOf(NumberDataPoint point) {
    if (isAbsent(point.getFlags())) {
      return Double.NaN;
    }
    return point.hasAsInt()
        ? (double) point.getAsInt()
        : point.hasAsDouble() ? point.getAsDouble() : Double.NaN;
  }

  private static boolean isAbsent(int flags) {
    return (flags & DataPointFlags.DATA_POINT_FLAGS_NO_RECORDED_VALUE_MASK_VALUE) != 0;
  }

  private Place place(String metric, List<KeyValue> attributes, long nanos) {
    Limits.checkName(metric);
    SortedMap<String, String> tags = new TreeMap<>(resource);
    put(attributes, tags);
    return new Place(
        SeriesName.of(metric, tags),
        gatherer.groupAmong(tags),
        nanos == 0 ? origin.time() : millis(nanos));
  }

  private static long millis(long nanos) {
    return Long.divideUnsigned(nanos, 1_000_000);
  }

  private static void put(List<KeyValue> attributes, Map<String, String> tags) {
    attributes.forEach(attribute -> tags.put(attribute.getKey(), text(attribute.getValue())));
  }

  private static String text(AnyValue value) {
    return switch (value.getValueCase()) {
      case INT_VALUE -> Long.toString(value.getIntValue());
      case DOUBLE_VALUE -> Double.toString(value.getDoubleValue());
      case BOOL_VALUE -> Boolean.toString(value.getBoolValue());
      case ARRAY_VALUE ->
          value.getArrayValue().getValuesList().stream()
              .map(Otlp::text)
              .collect(Collectors.joining(" "));
      default -> value.getStringValue();
    };
  }

  private record Place(String stream, String group, long time) {}
}
