package io.wasserwatch.benchmarks.ingest;

import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.error.RunException;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import io.wasserwatch.job.operator.Initializer;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.source.KafkaInput;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.serialization.AbstractDeserializationSchema;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;

/** The floor: a Flink job that reads the topic and drops it. */
final class DropJob implements JobUnderTest {
  private LongSupplier read = () -> 0;

  /** The topic, read with the same consumer settings as Wasserwatch's. */
  static <T> KafkaSource<T> source(
      Workload workload, Settings settings, DeserializationSchema<T> values) {
    return KafkaSource.<T>builder()
        .setProperties(KafkaOptions.client(settings, KafkaInput.CONSUMER))
        .setTopics(workload.topic())
        .setGroupId(settings.get(KafkaOptions.NAME))
        .setStartingOffsets(OffsetsInitializer.earliest())
        .setValueOnlyDeserializer(values)
        .build();
  }

  @Override
  public BooleanSupplier build(LocalJob job, Workload workload, Settings settings) {
    job.env().getConfig().enableObjectReuse();
    job.env()
        .fromSource(
            source(workload, settings, new Counting()), WatermarkStrategy.noWatermarks(), "kafka")
        .sinkTo(new DiscardingSink<>());
    read = () -> job.metrics().of(CounterName.RECORDS);
    return () -> read.getAsLong() >= workload.recordCount();
  }

  @Override
  public void verify(Workload workload) {
    if (read.getAsLong() < workload.recordCount()) {
      throw new RunException("the floor read only " + read.getAsLong() + " records");
    }
  }

  private static final class Counting extends AbstractDeserializationSchema<byte[]> {
    private static final long serialVersionUID = 1;

    private transient OperatorMetrics metrics;

    Counting() {
      super(PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
    }

    @Override
    @Initializer
    public void open(InitializationContext context) {
      metrics = new OperatorMetrics(context.getMetricGroup());
    }

    @Override
    public byte[] deserialize(byte[] value) {
      metrics.add(CounterName.RECORDS, 1);
      return value;
    }
  }
}
