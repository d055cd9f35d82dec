package io.wasserwatch.job.kafka;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.error.RunException;
import io.wasserwatch.job.option.KafkaOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.FenceProducersOptions;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.utils.Utils;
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

  /** Refuses a name that is in use, or a broker without transactions, before a job is built. */
  public static void requireFree(Settings settings) {
    try (NameLease lease = new NameLease(settings, UUID.randomUUID().toString())) {
      lease.acquire();
    } catch (RunException failed) {
      if (!KafkaCalls.isAbsence(failed)) {
        throw failed;
      }
      LOG.info("The job will ask for its name again.", failed);
    }
  }

  /**
   * Takes the name, and keeps it until {@link #close}. Throws {@link RunException} if it cannot.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // A renewal throws nothing.
  public void acquire() {
    try {
      awaitExpiry();
      sign(signature, Transactions.PATIENCE);
    } catch (InterruptException cancelled) {
      throw cancelled;
    } catch (KafkaException failed) {
      // Such a job is how one runs on a broker that has no transactions, or allows none.
      if (settings.get(KafkaOptions.DELIVERY) != KafkaOptions.Delivery.AT_LEAST_ONCE) {
        throw Transactions.unavailable(failed);
      }
      LOG.warn(
          "Without transactions, a second job of this name is not refused: {}", failed.toString());
      return;
    }
    isHeld = true;
    renewals.scheduleWithFixedDelay(
        this::renew, RENEWAL.toMillis(), RENEWAL.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void awaitExpiry() {
    TransactionDescription first = describe();
    long start = System.nanoTime();
    for (TransactionDescription now = first; isSignedByAnother(now); now = describe()) {
      if (requireNonNull(now).producerEpoch() != requireNonNull(first).producerEpoch()) {
        throw taken();
      }
      if (System.nanoTime() - start > EXPIRY.toNanos()) {
        return;
      }
      Utils.sleep(200);
    }
  }

  private void renew() {
    try {
      isLost = isLost || isSignedByAnother(describe());
      if (!isLost) {
        sign(signature, Transactions.PATIENCE);
      }
    } catch (KafkaException unanswered) {
      LOG.info("The lease {} could not be renewed: {}", id, unanswered.toString());
    }
  }

  /** Fails if another job took the name, in the same instant or while this one was cut off. */
  public void requireHeld() {
    if (isLost) {
      throw taken();
    }
  }

  private RunException taken() {
    return new RunException(
        "a job named '%s' is running on %s already; stop it, or give this one another --name"
            .formatted(settings.get(KafkaOptions.NAME), KafkaOptions.brokers(settings)));
  }

  private @Nullable TransactionDescription describe() {
    return Transactions.describe(admin, id).orElse(null);
  }

  private boolean isSignedByAnother(@Nullable TransactionDescription lease) {
    return lease != null
        && lease.transactionTimeoutMs() != FREE
        && lease.transactionTimeoutMs() != signature;
  }

  private void sign(int with, Duration patience) {
    KafkaCalls.await(
        admin.fenceProducers(List.of(id), new FenceProducersOptions().timeoutMs(with)).all(),
        patience);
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
    } catch (KafkaException unanswered) {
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
