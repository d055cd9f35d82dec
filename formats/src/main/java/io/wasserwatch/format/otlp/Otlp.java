package io.wasserwatch.format.otlp;

import com.google.protobuf.InvalidProtocolBufferException;
import io.opentelemetry.proto.common.v1.AnyValue;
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
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.decode.SeriesName;
import io.wasserwatch.format.text.Times;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** OpenTelemetry's metrics. A stream is a metric with its resource's and its point's attributes. */
public final class Otlp {
  /** The tag of the message's first and only field. */
  public static final byte FIRST_BYTE = 0x0A;

  /** These describe the software, and change with each start or release. */
  private static final Pattern PASSING =
      Pattern.compile(
          "(telemetry|os)\\..*|process\\.(?!executable\\.name).*|.*\\.version|host\\.(arch|ip|mac)");

  private final ObservationCollector collector;
  private final Origin origin;
  private final SortedMap<String, String> resource = new TreeMap<>();

  /** A hash of the whole resource, if some of it is in no name. */
  private int source;

  private Otlp(ObservationCollector collector, Origin origin) {
    this.collector = collector;
    this.origin = origin;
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
      Otlp reader = new Otlp(collector, origin);
      put(metrics.getResource().getAttributesList(), reader.resource);
      int whole = reader.resource.toString().hashCode();
      reader.source = reader.resource.keySet().removeIf(PASSING.asMatchPredicate()) ? whole : 0;
      Limits.checkName(SeriesName.of("", reader.resource));
      for (ScopeMetrics scope : metrics.getScopeMetricsList()) {
        scope.getMetricsList().forEach(reader::metric);
      }
    }
  }

  private void metric(Metric metric) {
    String name = metric.getName();
    metric
        .getGauge()
        .getDataPointsList()
        .forEach(point -> collector.part(() -> gauge(name, point)));
    Sum sum = metric.getSum();
    sum.getDataPointsList().forEach(point -> collector.part(() -> sum(name, sum, point)));
    AggregationTemporality explicit = metric.getHistogram().getAggregationTemporality();
    for (HistogramDataPoint point : metric.getHistogram().getDataPointsList()) {
      if (!isAbsent(point.getFlags())) {
        collector.part(
            () ->
                histogram(
                    place(name, point.getAttributesList(), point.getTimeUnixNano()),
                    start(explicit, point.getStartTimeUnixNano()),
                    OtlpBuckets.of(point)));
      }
    }
    AggregationTemporality exponential =
        metric.getExponentialHistogram().getAggregationTemporality();
    for (ExponentialHistogramDataPoint point :
        metric.getExponentialHistogram().getDataPointsList()) {
      if (!isAbsent(point.getFlags())) {
        collector.part(
            () ->
                histogram(
                    place(name, point.getAttributesList(), point.getTimeUnixNano()),
                    start(exponential, point.getStartTimeUnixNano()),
                    OtlpBuckets.of(point)));
      }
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
    SortedMap<String, String> tags = new TreeMap<>(resource);
    put(attributes, tags);
    return new Place(
        collector.series(metric, tags, source),
        collector.groupAmong(tags),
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
