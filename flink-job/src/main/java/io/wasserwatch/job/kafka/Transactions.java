package io.wasserwatch.job.kafka;

import io.wasserwatch.error.RunException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.slf4j.LoggerFactory;

/** What the broker knows of transactions. One older than Kafka 3.0 tells nothing. */
public final class Transactions {
  static final Duration PATIENCE = Duration.ofSeconds(30);

  private Transactions() {}

  /** Empty for an id that was never used, or not within {@code transactional.id.expiration.ms}. */
  public static Optional<TransactionDescription> describe(Admin admin, String id) {
    try {
      return Optional.of(
          KafkaCalls.await(admin.describeTransactions(List.of(id)).description(id), PATIENCE));
    } catch (TransactionalIdNotFoundException | UnsupportedVersionException unknown) {
      return Optional.empty();
    }
  }

  /** Explains why a transactional id could not be initialised. */
  public static RunException unavailable(KafkaException failure) {
    return new RunException(
        "Kafka gives the job no transaction: %s; if the broker has or allows none, give --delivery at-least-once"
            .formatted(String.valueOf(failure.getMessage()).replaceFirst("\\.$", "")),
        failure);
  }

  public static boolean isCommitted(TransactionDescription transaction) {
    return transaction.state() == TransactionState.PREPARE_COMMIT
        || transaction.state() == TransactionState.COMPLETE_COMMIT;
  }

  /** Aborts the open transactions whose ids match, since consumers wait at each until it ends. */
  public static void abortOpen(Admin admin, Pattern ids) {
    ListTransactionsOptions ongoing =
        new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING));
    try {
      List<String> open =
          KafkaCalls.await(admin.listTransactions(ongoing).all()).stream()
              .map(TransactionListing::transactionalId)
              .filter(ids.asMatchPredicate())
              .toList();
      if (!open.isEmpty()) {
        KafkaCalls.await(admin.fenceProducers(open).all());
      }
    } catch (KafkaException refused) {
      LoggerFactory.getLogger(Transactions.class)
          .warn("Any open transactions of earlier jobs are left to time out.", refused);
    }
  }
}
