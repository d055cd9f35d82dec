package io.wasserwatch.job.source;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds out, off the reader's thread, how far each partition must be read to have no backlog. The
 * end offset alone does not tell: transaction markers and deleted records leave gaps before it. The
 * records of an open transaction are a backlog too, though they cannot be read yet.
 */
final class BacklogProbe implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BacklogProbe.class);
  private static final Duration PAUSE = Duration.ofMillis(400);
  private static final Duration TIMEOUT = Duration.ofSeconds(2);

  private final Properties properties = new Properties();
  private final ClassLoader loader = Thread.currentThread().getContextClassLoader();
  private final ExecutorService thread =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          work -> {
            Thread daemon = new Thread(work, "backlog-probe");
            daemon.setDaemon(true);
            // Kafka loads classes by it. The JVM's timer thread would hand down another job's.
            daemon.setContextClassLoader(loader);
            return daemon;
          }) {
        /** Only now can no probe follow, not even one whose pause has just ended. */
        @Override
        protected void terminated() {
          consumers.values().forEach(one -> one.close(CloseOptions.timeout(Duration.ZERO)));
        }
      };

  /** By isolation level. The job's own sees a partition end where an open transaction begins. */
  private final Map<Object, KafkaConsumer<byte[], byte[]>> consumers = new HashMap<>();

  private boolean failing;
  private final AtomicLong lost = new AtomicLong();

  /** The positions that were short of their partition's end at the last probe. */
  private final Map<TopicPartition, Long> behindAt = new HashMap<>();

  /** Positions that were seen to have an unread record at or after them. */
  private final Map<TopicPartition, Long> backlogAt = new HashMap<>();

  private final Map<TopicPartition, Gap> gaps = new HashMap<>();

  private final Set<String> maybeDeleted = new HashSet<>();

  BacklogProbe(Properties ofSource) {
    properties.putAll(ofSource);
    properties.remove("group.id");
    properties.putAll(
        Map.of(
            "auto.offset.reset",
            "earliest",
            "enable.auto.commit",
            "false",
            "max.poll.records",
            "1",
            "fetch.min.bytes",
            "1",
            "fetch.max.wait.ms",
            "50"));
  }

  /**
   * Asks the broker after a short pause. The answer is empty when the broker gives none.
   *
   * @param positions the next offset to read in each partition; negative for its beginning
   * @param skipped offsets that the reader has passed over
   */
  CompletableFuture<Optional<Map<TopicPartition, Extent>>> extents(
      Map<TopicPartition, Long> positions, Map<TopicPartition, Gap> skipped) {
    Executor later =
        CompletableFuture.delayedExecutor(PAUSE.toMillis(), TimeUnit.MILLISECONDS, thread);
    return CompletableFuture.supplyAsync(() -> probe(positions, skipped), later);
  }

  /** The offsets that were found deleted since the last call. */
  long takeLost() {
    return lost.getAndSet(0);
  }

  private Optional<Map<TopicPartition, Extent>> probe(
      Map<TopicPartition, Long> positions, Map<TopicPartition, Gap> skipped) {
    if (positions.isEmpty()) {
      return Optional.of(Map.of());
    }
    try {
      KafkaConsumer<byte[], byte[]> consumer = consumer("read_uncommitted");
      Map<TopicPartition, Extent> extents = new HashMap<>();
      ends(consumer, positions.keySet())
          .forEach(
              (partition, end) ->
                  extents.put(
                      partition,
                      new Extent(
                          end,
                          emptyUntil(partition, requireNonNull(positions.get(partition)), end))));
      // Skipped offsets before a partition's beginning were deleted, and were no mere markers.
      consumer
          .beginningOffsets(skipped.keySet(), TIMEOUT)
          .forEach(
              (partition, beginning) -> {
                Gap gap = requireNonNull(skipped.get(partition));
                lost.addAndGet(Math.max(0, Math.min(beginning, gap.end()) - gap.from()));
              });

      failing = false;
      return Optional.of(extents);
    } catch (KafkaException unreachable) {
      if (!failing) {
        LOG.warn("Windows wait, because the partitions' ends cannot be read.", unreachable);
      }
      failing = true;
      return Optional.empty();
    }
  }

  private KafkaConsumer<byte[], byte[]> consumer(Object isolation) {
    return consumers.computeIfAbsent(
        isolation,
        level -> {
          Properties own = new Properties();
          own.putAll(properties);
          own.put("isolation.level", level);
          return new KafkaConsumer<>(own, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        });
  }

  /** Looks whether a reader that stands still has nothing but markers and gaps before it. */
  private long emptyUntil(TopicPartition partition, long position, long end) {
    boolean isStalled =
        position < end
            && Objects.equals(position, behindAt.put(partition, position))
            && !Objects.equals(position, backlogAt.get(partition));
    if (end == 0 || !isStalled) {
      return end == 0 ? 0 : position;
    }
    KafkaConsumer<byte[], byte[]> probe =
        consumer(requireNonNull(properties.get("isolation.level")));
    long readable = requireNonNull(probe.endOffsets(List.of(partition), TIMEOUT).get(partition));
    return position < readable && isGap(probe, partition, position, readable) ? readable : position;
  }

  /** The partitions' end offsets. A deleted topic has none, and must not hold up the others. */
  private Map<TopicPartition, Long> ends(
      KafkaConsumer<byte[], byte[]> probe, Set<TopicPartition> partitions) {
    maybeDeleted.removeIf(topic -> !probe.partitionsFor(topic, TIMEOUT).isEmpty());
    Map<TopicPartition, Long> ends = new HashMap<>();
    partitions.forEach(partition -> ends.put(partition, 0L));
    try {
      ends.putAll(
          probe.endOffsets(
              partitions.stream().filter(one -> !maybeDeleted.contains(one.topic())).toList(),
              TIMEOUT));
      return ends;
    } catch (KafkaException unanswered) {
      partitions.forEach(partition -> maybeDeleted.add(partition.topic()));
      throw unanswered;
    }
  }

  private boolean isGap(
      KafkaConsumer<byte[], byte[]> probe, TopicPartition partition, long from, long end) {
    if (new Gap(from, end).equals(gaps.get(partition))) {
      return true;
    }
    probe.assign(List.of(partition));
    if (from < 0) {
      probe.seekToBeginning(List.of(partition));
    } else {
      probe.seek(partition, from);
    }
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (probe.position(partition, TIMEOUT) < end) {
      if (!probe.poll(Duration.ofMillis(20)).isEmpty()) {
        backlogAt.put(partition, from);
        return false;
      } else if (System.nanoTime() - deadline > 0) {
        return false;
      }
    }
    gaps.put(partition, new Gap(from, end));
    return true;
  }

  /**
   * How far a partition has been written.
   *
   * @param emptyUntil no record lies between the reader's position and this offset
   */
  record Extent(long end, long emptyUntil) {}

  /** Offsets that were seen to hold no record. */
  record Gap(long from, long end) {}

  @Override
  public void close() {
    thread.shutdown();
  }
}
