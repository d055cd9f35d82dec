package io.wasserwatch.job.sink;

import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.OperatorMetrics;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Kafka's committer logs the same ProducerFencedException for a transaction that was committed
 * before a crash as for one that is lost. This one asks the broker which it was, and says so.
 */
final class AuditingCommitter implements Committer<KafkaCommittable> {
  private static final Logger LOG = LoggerFactory.getLogger(AuditingCommitter.class);

  private final Committer<KafkaCommittable> kafka;
  private final Properties client;
  private final OperatorMetrics counters;

  AuditingCommitter(
      Committer<KafkaCommittable> kafka, Properties client, OperatorMetrics counters) {
    this.kafka = kafka;
    this.client = client;
    this.counters = counters;
    counters.declare(CounterName.TRANSACTIONS_LOST, CounterName.TRANSACTIONS_IN_DOUBT);
  }

  @Override
  public void commit(Collection<CommitRequest<KafkaCommittable>> requests)
      throws IOException, InterruptedException {
    List<KafkaCommittable> refused = new ArrayList<>();
    kafka.commit(
        requests.stream()
            .<CommitRequest<KafkaCommittable>>map(request -> new Watched(request, refused))
            .toList());
    if (refused.isEmpty()) {
      return;
    }
    try (Admin admin = Admin.create(client)) {
      for (KafkaCommittable transaction : refused) {
        report(transaction.getTransactionalId(), TransactionOutcome.on(transaction, admin));
      }
    } catch (ExecutionException unanswered) {
      counters.add(CounterName.TRANSACTIONS_IN_DOUBT, 1);
      LOG.error("The broker does not say what became of {}.", refused, unanswered);
    }
  }

  private void report(String id, TransactionOutcome verdict) {
    switch (verdict) {
      case COMMITTED ->
          LOG.warn(
              "Nothing is lost: transaction {} was refused above because it is committed already.",
              id);
      case ABORTED -> {
        counters.add(CounterName.TRANSACTIONS_LOST, 1);
        LOG.error(
            "Output is lost: Kafka aborted transaction {} after its checkpoint. Its records show with isolation.level=read_uncommitted.",
            id);
      }
      case FORGOTTEN -> {
        counters.add(CounterName.TRANSACTIONS_IN_DOUBT, 1);
        LOG.warn(
            "The broker no longer knows transaction {}. If the job was stopped cleanly, it was committed.",
            id);
      }
    }
  }

  @Override
  public void close() throws Exception {
    kafka.close();
  }

  /** A request that notes when Kafka refuses it for good. */
  private record Watched(CommitRequest<KafkaCommittable> request, List<KafkaCommittable> refused)
      implements CommitRequest<KafkaCommittable> {
    @Override
    public void signalFailedWithKnownReason(Throwable reason) {
      refused.add(getCommittable());
      request.signalFailedWithKnownReason(reason);
    }

    @Override
    public void signalFailedWithUnknownReason(Throwable reason) {
      // No restart brings a forgotten transaction back, so an old savepoint would never restore.
      if (ExceptionUtils.findThrowable(reason, InvalidPidMappingException.class).isPresent()
          && getCommittable().getProducer().isEmpty()) {
        signalFailedWithKnownReason(reason);
      } else {
        request.signalFailedWithUnknownReason(reason);
      }
    }

    @Override
    public KafkaCommittable getCommittable() {
      return request.getCommittable();
    }

    @Override
    public String toString() {
      return request.toString();
    }

    @Override
    public int getNumberOfRetries() {
      return request.getNumberOfRetries();
    }

    @Override
    public void retryLater() {
      request.retryLater();
    }

    @Override
    public void updateAndRetryLater(KafkaCommittable updated) {
      request.updateAndRetryLater(updated);
    }

    @Override
    public void signalAlreadyCommitted() {
      request.signalAlreadyCommitted();
    }
  }
}
