package io.wasserwatch.job.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.slf4j.LoggerFactory;

/** What the broker knows of transactions. One older than Kafka 3.0 tells nothing. */
public final class Transactions {
  static final Duration PATIENCE = Duration.ofSeconds(30);

  private Transactions() {}

  /** Empty for an id that was never used, or not within {@code transactional.id.expiration.ms}. */
  public static Optional<TransactionDescription> describe(Admin admin, String id)
      throws ExecutionException, TimeoutException, InterruptedException {
    try {
      return Optional.of(
          admin
              .describeTransactions(List.of(id))
              .description(id)
              .get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS));
    } catch (ExecutionException failed) {
      if (failed.getCause() instanceof TransactionalIdNotFoundException
          || failed.getCause() instanceof UnsupportedVersionException) {
        return Optional.empty();
      }
      throw failed;
    }
  }

  public static boolean isCommitted(TransactionDescription transaction) {
    return transaction.state() == TransactionState.PREPARE_COMMIT
        || transaction.state() == TransactionState.COMPLETE_COMMIT;
  }

  /** Aborts the open transactions whose ids match, since consumers wait at each until it ends. */
  public static void abortOpen(Admin admin, Pattern ids) throws InterruptedException {
    try {
      List<String> open =
          admin
              .listTransactions(
                  new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING)))
              .all()
              .get()
              .stream()
              .map(TransactionListing::transactionalId)
              .filter(ids.asMatchPredicate())
              .toList();
      if (!open.isEmpty()) {
        admin.fenceProducers(open).all().get();
      }
    } catch (ExecutionException refused) {
      LoggerFactory.getLogger(Transactions.class)
          .warn("Any open transactions of earlier jobs are left to time out.", refused);
    }
  }
}
