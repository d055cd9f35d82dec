package io.wasserwatch.benchmarks.ingest;

import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.tdunning.math.stats.MergingDigest;
import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.serialization.AbstractDeserializationSchema;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.functions.windowing.ProcessWindowFunction;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * What one would write first: Jackson, {@code keyBy}, a t-digest in window state, and W2 to the
 * stream's first window. It looks for drift alone, and writes its alerts nowhere.
 */
final class PlainJob implements JobUnderTest {
  private static final int QUANTILES = 64;

  private final Set<String> drifting = ConcurrentHashMap.newKeySet();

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
    DataStream<String> alerts =
        job.env()
            .fromSource(DropJob.source(workload, settings, new Parser()), watermarks, "kafka")
            .keyBy(reading -> reading.stream, Types.STRING)
            .window(TumblingEventTimeWindows.of(Duration.ofMinutes(1)))
            .aggregate(
                new Digesting(), new Judging(), new DigestType(), new DigestType(), Types.STRING);
    job.deliver(alerts, "found", drifting::add);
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
      double[] reference = references.value();
      if (reference == null) {
        references.update(quantiles);
      } else if (digest.size() > 1
          && MathArrays.distance(quantiles, reference) / Math.sqrt(QUANTILES)
              > Math.sqrt(StatUtils.variance(reference))) {
        alerts.collect(stream);
      }
      metrics.add(CounterName.WINDOWS, 1);
    }
  }
}
