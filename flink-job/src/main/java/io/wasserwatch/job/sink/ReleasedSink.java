package io.wasserwatch.job.sink;

import io.wasserwatch.job.kafka.Transactions;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.CommittingSinkWriter;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.SupportsCommitter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.slf4j.LoggerFactory;

/**
 * Stands under the uid that one of Flink's Kafka sinks has in state formats 1 and 2. It writes
 * nothing, and commits the transactions which that state left open.
 */
record ReleasedSink(Settings settings, String uid)
    implements Sink<String>, SupportsCommitter<KafkaCommittable> {

  @Override
  public SinkWriter<String> createWriter(WriterInitContext context) {
    return new CommittingSinkWriter<String, KafkaCommittable>() {
      @Override
      public void write(String none, Context context) {}

      @Override
      public void flush(boolean atEnd) {}

      @Override
      public Collection<KafkaCommittable> prepareCommit() {
        return List.of();
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public Committer<KafkaCommittable> createCommitter(CommitterInitContext context) {
    Committer<KafkaCommittable> kafka = kafkaSink().createCommitter(context);
    return new Committer<>() {
      @Override
      public void commit(Collection<CommitRequest<KafkaCommittable>> requests)
          throws IOException, InterruptedException {
        for (CommitRequest<KafkaCommittable> request : requests) {
          if (isOpen(request.getCommittable())) {
            kafka.commit(List.of(request));
          }
        }
      }

      @Override
      public void close() throws Exception {
        kafka.close();
      }
    };
  }

  private boolean isOpen(KafkaCommittable transaction) {
    Admin admin = Admin.create(KafkaOptions.client(settings, Map.of()));
    try {
      TransactionState state =
          Transactions.describe(admin, transaction.getTransactionalId())
              .filter(known -> known.producerId() == transaction.getProducerId())
              .map(TransactionDescription::state)
              .orElse(TransactionState.UNKNOWN);
      if (state == TransactionState.COMPLETE_ABORT) {
        LoggerFactory.getLogger(ReleasedSink.class)
            .error(
                "Kafka aborted transaction {} of the earlier release. Its records show with isolation.level=read_uncommitted.",
                transaction.getTransactionalId());
      }
      return state == TransactionState.ONGOING;

    } finally {
      admin.close(Duration.ZERO);
    }
  }

  @Override
  public SimpleVersionedSerializer<KafkaCommittable> getCommittableSerializer() {
    return kafkaSink().getCommittableSerializer();
  }

  private KafkaSink<String> kafkaSink() {
    return KafkaSink.<String>builder()
        .setKafkaProducerConfig(KafkaOptions.client(settings, Map.of()))
        .setRecordSerializer((none, context, time) -> null)
        .setTransactionalIdPrefix(settings.get(KafkaOptions.NAME) + "-" + uid)
        .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
        .build();
  }
}
