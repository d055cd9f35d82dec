package io.wasserwatch.benchmarks.ingest;

import io.wasserwatch.cli.local.LocalJob;
import io.wasserwatch.job.kafka.KafkaOptions;
import io.wasserwatch.job.metric.Count;
import io.wasserwatch.job.metric.Meters;
import io.wasserwatch.job.option.RunException;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.source.KafkaInput;
import io.wasserwatch.job.state.Initializer;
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
final class DropJob implements Contender {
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
    read = () -> job.tally().of(Count.RECORDS);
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

    private transient Meters meters;

    Counting() {
      super(PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
    }

    @Override
    @Initializer
    public void open(InitializationContext context) {
      meters = new Meters(context.getMetricGroup());
    }

    @Override
    public byte[] deserialize(byte[] value) {
      meters.add(Count.RECORDS, 1);
      return value;
    }
  }
}
