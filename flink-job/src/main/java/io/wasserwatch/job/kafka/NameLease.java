package io.wasserwatch.job.kafka;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.error.RunException;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.FenceProducersOptions;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a second live job from running under the same {@code --name}.
 *
 * <p>The lease is the transactional id {@code NAME-lease}, for which a job has the rights already.
 * It never has a transaction. Its holder renews it by initialising it, which raises its epoch, and
 * signs it with a transaction timeout that follows from Flink's job id. A newcomer that finds
 * another's signature watches the epoch: if that stands still, the holder is dead. No clocks are
 * compared.
 *
 * <p>A consumer group cannot serve. The job may use only the group {@code NAME}, and the source
 * could not commit its offsets to a group that has members.
 */
public final class NameLease implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(NameLease.class);
  private static final Duration RENEWAL = Duration.ofSeconds(2);
  private static final Duration EXPIRY = RENEWAL.multipliedBy(3);

  /** The signature of a lease that was given up. Those of jobs lie above it. */
  private static final int FREE = 10_000;

  /** They stay under a minute, a transaction timeout that every broker allows. */
  private static final int SIGNATURES = 49_999;

  private final Settings settings;
  private final String id;
  private final int signature;
  private final Admin admin;
  private final ScheduledExecutorService renewals = Executors.newSingleThreadScheduledExecutor();
  private volatile boolean isHeld;
  private volatile boolean isLost;

  /** The name is in use by a job that is alive. */
  public static final class TakenException extends Exception {
    private static final long serialVersionUID = 1;

    private TakenException(Settings settings) {
      super(
          "a job named '%s' is running on %s already; stop it, or give this one another --name"
              .formatted(settings.get(KafkaOptions.NAME), KafkaOptions.brokers(settings)));
    }
  }

  /**
   * Takes nothing yet.
   *
   * @param job the same for all attempts of one job, which need not wait for each other
   */
  public NameLease(Settings settings, String job) {
    this.settings = settings;
    id = settings.get(KafkaOptions.NAME) + "-lease";
    signature = FREE + 1 + Math.floorMod(job.hashCode(), SIGNATURES);
    admin = Admin.create(KafkaOptions.client(settings, Map.of()));
  }

  /** Refuses a name that is in use, before a job is even built. */
  public static void requireFree(Settings settings) {
    try (NameLease lease = new NameLease(settings, UUID.randomUUID().toString())) {
      if (lease.isSignedByAnother(lease.describe())) {
        lease.acquire();
      }
    } catch (TakenException taken) {
      throw new RunException(String.valueOf(taken.getMessage()));
    } catch (ExecutionException | TimeoutException unanswered) {
      LOG.info("The job will ask for its name again.", unanswered);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Takes the name, and keeps it until {@link #close}. */
  @SuppressWarnings("FutureReturnValueIgnored") // A renewal throws nothing.
  public void acquire()
      throws TakenException, ExecutionException, TimeoutException, InterruptedException {
    try {
      awaitExpiry();
      sign(signature, Transactions.PATIENCE);
    } catch (ExecutionException | TimeoutException failed) {
      // Such a job is how one runs on a broker that has no transactions, or allows none.
      if (settings.get(KafkaOptions.DELIVERY) != KafkaOptions.Delivery.AT_LEAST_ONCE) {
        throw failed;
      }
      LOG.warn(
          "Without transactions, a second job of this name is not refused: {}", failed.toString());
      return;
    }
    isHeld = true;
    renewals.scheduleWithFixedDelay(
        this::renew, RENEWAL.toMillis(), RENEWAL.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void awaitExpiry()
      throws TakenException, ExecutionException, TimeoutException, InterruptedException {
    TransactionDescription first = describe();
    long start = System.nanoTime();
    for (TransactionDescription now = first; isSignedByAnother(now); now = describe()) {
      if (requireNonNull(now).producerEpoch() != requireNonNull(first).producerEpoch()) {
        throw new TakenException(settings);
      }
      if (System.nanoTime() - start > EXPIRY.toNanos()) {
        return;
      }
      Thread.sleep(200);
    }
  }

  private void renew() {
    try {
      isLost = isLost || isSignedByAnother(describe());
      if (!isLost) {
        sign(signature, Transactions.PATIENCE);
      }
    } catch (ExecutionException | TimeoutException unanswered) {
      LOG.info("The lease {} could not be renewed: {}", id, unanswered.toString());
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  /** Fails if another job took the name, in the same instant or while this one was cut off. */
  public void requireHeld() {
    if (isLost) {
      throw new RunException(String.valueOf(new TakenException(settings).getMessage()));
    }
  }

  private @Nullable TransactionDescription describe()
      throws ExecutionException, TimeoutException, InterruptedException {
    return Transactions.describe(admin, id).orElse(null);
  }

  private boolean isSignedByAnother(@Nullable TransactionDescription lease) {
    return lease != null
        && lease.transactionTimeoutMs() != FREE
        && lease.transactionTimeoutMs() != signature;
  }

  private void sign(int with, Duration patience)
      throws ExecutionException, TimeoutException, InterruptedException {
    admin
        .fenceProducers(List.of(id), new FenceProducersOptions().timeoutMs(with))
        .all()
        .get(patience.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Gives the name up, so that the next job need not wait. */
  @Override
  public void close() {
    renewals.shutdownNow();
    // A task that Flink cancels is interrupted.
    boolean interrupted = Thread.interrupted();
    try {
      if (isHeld && !isLost && renewals.awaitTermination(1, TimeUnit.SECONDS)) {
        sign(FREE, RENEWAL);
      }
    } catch (ExecutionException | TimeoutException unanswered) {
      LOG.info("The lease {} is left to expire.", id);
    } catch (InterruptedException again) {
      interrupted = true;
    } finally {
      admin.close(Duration.ZERO);
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
