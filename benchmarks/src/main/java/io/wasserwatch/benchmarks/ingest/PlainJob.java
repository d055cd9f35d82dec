package io.wasserwatch.benchmarks.ingest;

import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.tdunning.math.stats.MergingDigest;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.math3.util.ResizableDoubleArray;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.serialization.AbstractDeserializationSchema;
import org.apache.flink.api.common.serialization.SimpleStringSchema;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.functions.windowing.ProcessWindowFunction;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * What one would write first: Jackson, {@code keyBy}, a t-digest in window state, and W2 to the
 * stream's first window. It looks for drift alone, and writes its alerts nowhere.
 *
 * <p>Tuned as a Flink expert would, it gathers readings before the shuffle, so that state is
 * touched once for many, and writes its alerts exactly once.
 */
final class PlainJob implements JobUnderTest {
  private static final int QUANTILES = 64;

  private final Set<String> drifting = ConcurrentHashMap.newKeySet();

  private final boolean tuned;

  PlainJob(boolean tuned) {
    this.tuned = tuned;
  }

  /** A record, as a POJO that Flink serializes without Kryo. */
  public static final class Reading {
    public String stream = "";
    public long time;
    public double value;
    public double @Nullable [] values;
  }

  @Override
  public BooleanSupplier build(LocalJob job, Workload workload, Settings settings) {
    job.env().getConfig().enableObjectReuse();
    WatermarkStrategy<Reading> watermarks =
        WatermarkStrategy.<Reading>forBoundedOutOfOrderness(Duration.ofSeconds(10))
            .withTimestampAssigner((reading, ofKafka) -> reading.time);
    DataStream<Reading> readings =
        job.env().fromSource(DropJob.source(workload, settings, new Parser()), watermarks, "kafka");
    DataStream<String> alerts =
        (tuned ? readings.transform("gather", readings.getType(), new Gathering()) : readings)
            .keyBy(reading -> reading.stream, Types.STRING)
            .window(TumblingEventTimeWindows.of(Duration.ofMinutes(1)))
            .aggregate(
                new Digesting(), new Judging(), new DigestType(), new DigestType(), Types.STRING);
    job.deliver(alerts, "found", drifting::add);
    if (tuned) {
      alerts.sinkTo(
          KafkaSink.<String>builder()
              .setKafkaProducerConfig(
                  KafkaOptions.client(settings, Map.of("transaction.timeout.ms", "900000")))
              .setRecordSerializer(
                  KafkaRecordSerializationSchema.builder()
                      .setTopic("plain-alerts")
                      .setValueSerializationSchema(new SimpleStringSchema())
                      .build())
              .setTransactionalIdPrefix(settings.get(KafkaOptions.NAME))
              .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
              .build());
    }
    Set<String> planted = workload.drifting();
    return () ->
        job.metrics().of(CounterName.WINDOWS) >= (long) workload.streams() * workload.minutes()
            && drifting.containsAll(planted);
  }

  @Override
  public void verify(Workload workload) {
    drifting.removeAll(workload.copies());
    JobUnderTest.requireFound("the plain job", workload.drifting(), drifting, workload);
  }

  private static final class Parser extends AbstractDeserializationSchema<Reading> {
    private static final long serialVersionUID = 1;
    private static final ObjectReader JSON =
        new ObjectMapper().readerFor(Reading.class).with(StreamReadFeature.USE_FAST_DOUBLE_PARSER);

    @Override
    public Reading deserialize(byte[] value) throws IOException {
      return JSON.readValue(value);
    }
  }

  /**
   * Joins a stream's readings of one minute, and sends them on before each watermark and
   * checkpoint.
   */
  private static final class Gathering extends AbstractStreamOperator<Reading>
      implements OneInputStreamOperator<Reading, Reading> {
    private static final long serialVersionUID = 1;
    private final Map<Long, Map<String, ResizableDoubleArray>> byMinute = new TreeMap<>();

    @Override
    public void processElement(StreamRecord<Reading> element) {
      Reading reading = element.getValue();
      byMinute
          .computeIfAbsent(reading.time - reading.time % Workload.MINUTE, none -> new HashMap<>())
          .computeIfAbsent(reading.stream, none -> new ResizableDoubleArray())
          .addElement(reading.value);
    }

    @Override
    public void processWatermark(Watermark mark) throws Exception {
      flush();
      super.processWatermark(mark);
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpoint) {
      flush();
    }

    private void flush() {
      byMinute.forEach(
          (minute, streams) ->
              streams.forEach(
                  (stream, values) -> {
                    Reading batch = new Reading();
                    batch.stream = stream;
                    batch.values = values.getElements();
                    output.collect(new StreamRecord<>(batch, minute));
                  }));
      byMinute.clear();
    }
  }

  private static final class Digesting
      implements AggregateFunction<Reading, MergingDigest, MergingDigest> {
    private static final long serialVersionUID = 1;

    @Override
    public MergingDigest createAccumulator() {
      return new MergingDigest(100);
    }

    @Override
    public MergingDigest add(Reading reading, MergingDigest digest) {
      if (reading.values == null) {
        digest.add(reading.value);
      } else {
        for (double value : reading.values) {
          digest.add(value);
        }
      }
      return digest;
    }

    @Override
    public MergingDigest getResult(MergingDigest digest) {
      return digest;
    }

    @Override
    public MergingDigest merge(MergingDigest one, MergingDigest other) {
      one.add(other);
      return one;
    }
  }

  private static final class Judging
      extends ProcessWindowFunction<MergingDigest, String, String, TimeWindow> {
    private static final long serialVersionUID = 1;

    private transient ValueState<double[]> references;
    private transient OperatorMetrics metrics;

    @Override
    @Initializer
    public void open(OpenContext context) {
      references =
          getRuntimeContext().getState(new ValueStateDescriptor<>("reference", double[].class));
      metrics = new OperatorMetrics(getRuntimeContext().getMetricGroup());
    }

    @Override
    public void process(
        String stream, Context context, Iterable<MergingDigest> digests, Collector<String> alerts)
        throws IOException {
      MergingDigest digest = digests.iterator().next();
      double[] quantiles = new double[QUANTILES];
      Arrays.setAll(quantiles, i -> digest.quantile((i + 0.5) / QUANTILES));
      // Windows of under 200 samples are noisier, and need a wider threshold.
      double spreads = Math.max(1, Math.sqrt(200.0 / digest.size()));
      double[] reference = references.value();
      if (reference == null) {
        references.update(quantiles);
      } else if (digest.size() > 1
          && MathArrays.distance(quantiles, reference) / Math.sqrt(QUANTILES)
              > spreads * Math.sqrt(StatUtils.variance(reference))) {
        alerts.collect(stream);
      }
      metrics.add(CounterName.WINDOWS, 1);
    }
  }
}
