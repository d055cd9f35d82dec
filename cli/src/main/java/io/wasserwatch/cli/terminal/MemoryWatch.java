package io.wasserwatch.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.error.RunException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.SoftReference;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.apache.flink.util.function.ThrowingRunnable;

/**
 * Ends a job that has run out of memory, with one line of advice.
 *
 * <p>A full heap shows in one of three ways: the job fails, Java does nothing but collect garbage,
 * or Flink exits the process after an error in one of its own threads. In the last two nothing can
 * be allocated, so the line is encoded beforehand and the watching thread allocates nothing.
 */
public final class MemoryWatch {
  private static final long POLL_NANOS = 200_000_000L;
  private static final long RECENT_NANOS = 30_000_000_000L;

  private final Path scratch;
  private final byte[] lastWords;
  private final FileOutputStream err = new FileOutputStream(FileDescriptor.err);
  private final Runtime runtime = Runtime.getRuntime();

  /** Without those that count work which is done beside the program's. */
  private final GarbageCollectorMXBean[] collectors =
      ManagementFactory.getGarbageCollectorMXBeans().stream()
          .filter(collector -> !collector.getName().matches(".*(Cycles|Concurrent).*"))
          .toArray(GarbageCollectorMXBean[]::new);

  /** Java clears every soft reference before it throws an {@link OutOfMemoryError}. */
  private volatile SoftReference<Object> probe = new SoftReference<>(new Object());

  private volatile long probeClearedAt = System.nanoTime() - RECENT_NANOS;
  private volatile boolean watching = true;

  private MemoryWatch(Session session, String advice) {
    scratch = session.scratch();
    String start = session.terminal().errIsScreen() ? Terminal.ERASE_LINE : "";
    lastWords = (start + "wasserwatch: " + advice + "\n").getBytes(UTF_8);
  }

  /**
   * Runs a job under watch.
   *
   * @param sequel what the user should know besides how to get more heap; may be empty
   */
  public static void run(Session session, String sequel, ThrowingRunnable<Exception> job)
      throws Exception {
    String advice = advice(Runtime.getRuntime().maxMemory()) + sequel;
    MemoryWatch watch = new MemoryWatch(session, advice);
    Thread atExit = new Thread(watch::explainExit);
    Thread watcher = new Thread(watch::watch, "memory-watch");
    watcher.setDaemon(true);
    watcher.start();
    watch.runtime.addShutdownHook(atExit);
    try {
      job.run();
    } catch (Exception | OutOfMemoryError failure) {
      if (Failures.isOutOfMemory(failure) || (!Failures.isForeseen(failure) && watch.ranOut())) {
        throw new RunException(advice, failure);
      }
      throw failure;
    } finally {
      watch.watching = false;
      try {
        watch.runtime.removeShutdownHook(atExit);
      } catch (IllegalStateException exiting) {
        // The hook has begun.
      }
    }
  }

  /** Proposes twice the heap, rounded up to a power of two. */
  static String advice(long heap) {
    long megabytes = Long.highestOneBit((heap >> 20) - 1) * 4;
    return "out of memory; run the same command with more heap, as in JAVA_OPTS=-Xmx"
        + (megabytes < 1024 ? megabytes + "m" : megabytes / 1024 + "g");
  }

  private void watch() {
    GcOverhead overhead = new GcOverhead();
    while (watching) {
      long collections = 0;
      long millis = 0;
      for (GarbageCollectorMXBean collector : collectors) {
        collections += collector.getCollectionCount();
        millis += collector.getCollectionTime();
      }
      boolean halfFull = runtime.totalMemory() - runtime.freeMemory() > runtime.maxMemory() / 2;
      if (overhead.isExcessive(System.nanoTime() / 1_000_000, collections, millis) && halfFull) {
        die();
      }
      renewProbe();
      LockSupport.parkNanos(POLL_NANOS);
    }
  }

  private void renewProbe() {
    if (probe.get() == null) {
      probeClearedAt = System.nanoTime();
      try {
        probe = new SoftReference<>(new Object());
      } catch (OutOfMemoryError full) {
        die();
      }
    }
  }

  private boolean ranOut() {
    return probe.get() == null || System.nanoTime() - probeClearedAt < RECENT_NANOS;
  }

  private void explainExit() {
    if (ranOut()) {
      die();
    }
  }

  /**
   * Halts, since shutdown hooks need memory. For the job's state that is a crash like any other.
   */
  private synchronized void die() {
    try {
      err.write(lastWords);
      Scratch.delete(scratch);
    } catch (IOException closed) {
      // Nobody is there to be told.
    } finally {
      runtime.halt(1);
    }
  }
}
