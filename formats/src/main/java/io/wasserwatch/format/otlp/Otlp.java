package io.wasserwatch.format.otlp;

import com.google.protobuf.InvalidProtocolBufferException;
import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.common.v1.InstrumentationScope;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.metrics.v1.AggregationTemporality;
import io.opentelemetry.proto.metrics.v1.DataPointFlags;
import io.opentelemetry.proto.metrics.v1.ExponentialHistogramDataPoint;
import io.opentelemetry.proto.metrics.v1.HistogramDataPoint;
import io.opentelemetry.proto.metrics.v1.Metric;
import io.opentelemetry.proto.metrics.v1.MetricsData;
import io.opentelemetry.proto.metrics.v1.NumberDataPoint;
import io.opentelemetry.proto.metrics.v1.ResourceMetrics;
import io.opentelemetry.proto.metrics.v1.ScopeMetrics;
import io.opentelemetry.proto.metrics.v1.Sum;
import io.opentelemetry.proto.resource.v1.Resource;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.decode.SeriesName;
import io.wasserwatch.format.text.Times;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * OpenTelemetry's metrics. A stream is a metric with the attributes of its resource, scope and
 * point.
 */
public final class Otlp {
  /** The tag of the message's first and only field. */
  public static final byte FIRST_BYTE = 0x0A;

  /** These describe the software, and change with each start or release. */
  private static final Pattern PASSING =
      Pattern.compile(
          "(telemetry|os)\\..*|process\\.(?!executable\\.name).*|.*\\.version|host\\.(arch|ip|mac)"
              + "|container\\.id|k8s\\.pod\\.(uid|start_time)|k8s\\.container\\.restart_count");

  /**
   * An SDK draws such a UUID at each start. An id that lasts is of version 5, or no UUID at all.
   */
  private static final Pattern DRAWN_ID =
      Pattern.compile(
          "\\p{XDigit}{8}-\\p{XDigit}{4}-[147]\\p{XDigit}{3}-\\p{XDigit}{4}-\\p{XDigit}{12}");

  private final ObservationCollector collector;
  private final Origin origin;

  /** The attributes of the resource and the scope that name a stream. */
  private final SortedMap<String, String> shared = new TreeMap<>();

  /** A hash of the whole resource, if some of it is in no name. */
  private final int source;

  private Otlp(
      ObservationCollector collector,
      Origin origin,
      Resource resource,
      InstrumentationScope scope) {
    this.collector = collector;
    this.origin = origin;
    put("", resource.getAttributesList(), shared);
    int whole = shared.toString().hashCode();
    source = shared.entrySet().removeIf(Otlp::isPassing) ? whole : 0;
    put("otel.scope.", scope.getAttributesList(), shared);
    if (!scope.getName().isEmpty()) {
      shared.put("otel.scope.name", scope.getName());
    }
    Limits.checkName(SeriesName.of("", shared));
  }

  private static boolean isPassing(Map.Entry<String, String> attribute) {
    return attribute.getKey().equals("service.instance.id")
        ? DRAWN_ID.matcher(attribute.getValue()).matches()
        : PASSING.matcher(attribute.getKey()).matches();
  }

  /** Null if the bytes are no protobuf message of metrics. */
  public static @Nullable MetricsData parse(byte[] bytes, int from, int to) {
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

  public static void read(MetricsData data, Origin origin, ObservationCollector collector) {
    for (ResourceMetrics metrics : data.getResourceMetricsList()) {
      for (ScopeMetrics scope : metrics.getScopeMetricsList()) {
        Otlp reader = new Otlp(collector, origin, metrics.getResource(), scope.getScope());
        scope.getMetricsList().forEach(reader::metric);
      }
    }
  }

  private void metric(Metric metric) {
    String name = metric.getName();
    each(metric.getGauge().getDataPointsList(), point -> gauge(name, point));
    each(metric.getSum().getDataPointsList(), point -> sum(name, metric.getSum(), point));
    each(metric.getHistogram().getDataPointsList(), point -> explicit(metric, point));
    each(metric.getExponentialHistogram().getDataPointsList(), point -> exponential(metric, point));
  }

  private <P> void each(List<P> points, Consumer<P> reader) {
    points.forEach(point -> collector.part(() -> reader.accept(point)));
  }

  private void explicit(Metric metric, HistogramDataPoint point) {
    if (!isAbsent(point.getFlags())) {
      histogram(
          place(metric.getName(), point.getAttributesList(), point.getTimeUnixNano()),
          start(metric.getHistogram().getAggregationTemporality(), point.getStartTimeUnixNano()),
          OtlpBuckets.of(point));
    }
  }

  private void exponential(Metric metric, ExponentialHistogramDataPoint point) {
    if (!isAbsent(point.getFlags())) {
      histogram(
          place(metric.getName(), point.getAttributesList(), point.getTimeUnixNano()),
          start(
              metric.getExponentialHistogram().getAggregationTemporality(),
              point.getStartTimeUnixNano()),
          OtlpBuckets.of(point));
    }
  }

  /** A sum that only rises is watched as its rate, whether it comes as totals or as deltas. */
  private void sum(String metric, Sum sum, NumberDataPoint point) {
    if (!sum.getIsMonotonic()) {
      gauge(metric, point);
      return;
    }
    Place place = place(metric, point.getAttributesList(), point.getTimeUnixNano());
    String stream = place.stream() + SeriesName.RATE_SUFFIX;
    long start = start(sum.getAggregationTemporality(), point.getStartTimeUnixNano());
    double seconds = (point.getTimeUnixNano() - point.getStartTimeUnixNano()) / 1e9;
    if (start != Times.NONE) {
      collector.counter(stream, place.group(), place.time(), start, valueOf(point));
    } else if (point.getStartTimeUnixNano() != 0 && seconds > 0) {
      collector.reading(stream, place.group(), place.time(), valueOf(point) / seconds);
    } else {
      collector.reading(place.stream(), place.group(), place.time(), valueOf(point));
    }
  }

  private void histogram(Place place, long start, double[] buckets) {
    collector.histogram(place.stream(), place.group(), place.time(), start, buckets);
  }

  /** When a cumulative point began to count; no time for a delta. */
  private static long start(AggregationTemporality temporality, long nanos) {
    return temporality == AggregationTemporality.AGGREGATION_TEMPORALITY_DELTA
        ? Times.NONE
        : millis(nanos);
  }

  private void gauge(String metric, NumberDataPoint point) {
    Place place = place(metric, point.getAttributesList(), point.getTimeUnixNano());
    collector.reading(place.stream(), place.group(), place.time(), valueOf(point));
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
    SortedMap<String, String> tags = new TreeMap<>(shared);
    put("", attributes, tags);
    return new Place(
        collector.series(metric, tags, source),
        collector.groupAmong(tags),
        nanos == 0 ? origin.time() : millis(nanos));
  }

  private static long millis(long nanos) {
    return Long.divideUnsigned(nanos, 1_000_000);
  }

  private static void put(String prefix, List<KeyValue> attributes, Map<String, String> tags) {
    attributes.forEach(
        attribute -> tags.put(prefix + attribute.getKey(), text(attribute.getValue())));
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
