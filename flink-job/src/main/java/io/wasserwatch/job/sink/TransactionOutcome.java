package io.wasserwatch.job.sink;

import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;

/** What became of a transaction that the sink failed to commit. */
enum TransactionOutcome {
  /** A restore commits the checkpoint's transactions again, and Kafka refuses those it has done. */
  COMMITTED,
  /** Consumers of committed records will never see what it holds. */
  ABORTED,
  /** The broker has forgotten it, which takes a week by default, or is another broker. */
  FORGOTTEN;

  /** Asks the broker. A transactional id serves one checkpoint, so its last state is the answer. */
  static TransactionOutcome on(KafkaCommittable transaction, Admin admin)
      throws ExecutionException, InterruptedException {
    String id = transaction.getTransactionalId();
    TransactionDescription known;
    try {
      known = admin.describeTransactions(List.of(id)).description(id).get();
    } catch (ExecutionException failed) {
      if (failed.getCause() instanceof TransactionalIdNotFoundException) {
        return FORGOTTEN;
      }
      throw failed;
    }
    // Ending a transaction raises the epoch by one at most. Beyond that, it is another's.
    if (known.producerId() != transaction.getProducerId()
        || known.producerEpoch() > transaction.getEpoch() + 1) {
      return FORGOTTEN;
    }
    return switch (known.state()) {
      case PREPARE_COMMIT, COMPLETE_COMMIT -> COMMITTED;
      case PREPARE_ABORT, COMPLETE_ABORT, PREPARE_EPOCH_FENCE -> ABORTED;
      default -> FORGOTTEN;
    };
  }
}
