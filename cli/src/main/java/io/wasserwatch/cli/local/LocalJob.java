package io.wasserwatch.cli.local;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.StreamSupport;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.NettyShuffleEnvironmentOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.checkpoint.CompletedCheckpointStats;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.util.function.SerializableSupplier;
import org.jspecify.annotations.Nullable;

/** One job on a Flink cluster of its own, in this process. */
public final class LocalJob implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final Duration LONGEST_START = Duration.ofSeconds(15);

  private final Configuration flink;
  private final StreamExecutionEnvironment env;
  private final MiniCluster cluster;
  private final JobMetrics metrics = new JobMetrics();
  private final List<LocalHandle<?>> shared = new ArrayList<>();
  private final JobID id = new JobID();

  /**
   * Prepares a job, which is then built on {@link #env()}.
   *
   * @param ofJob the job's own settings; with a REST port among them, Flink's dashboard is served
   */
  public LocalJob(Configuration ofJob, Path scratch) throws IOException {
    flink = configuration(ofJob.get(CoreOptions.DEFAULT_PARALLELISM), scratch);
    if (ofJob.get(StateBackendOptions.STATE_BACKEND).equals("rocksdb")) {
      tuneRocksDb(flink);
    }
    if (ofJob.get(ExecutionOptions.RUNTIME_MODE) == RuntimeExecutionMode.STREAMING) {
      wakeLessOften(flink);
    }
    flink.addAll(ofJob);
    JobMetricsReporter.register(share(metrics), flink);
    env = new StreamExecutionEnvironment(flink);
    cluster = new PrivateCluster(flink);
  }

  private static Configuration configuration(int slots, Path scratch) throws IOException {
    long heap = Runtime.getRuntime().maxMemory();
    // A sort needs room for a record at the limit; more than this only saves spills.
    long sorting = Math.max(16L << 20, Math.min(128L << 20, heap / 4 / slots)) * slots;
    MemorySize network = MemorySize.ofMebiBytes(64 + slots * (2L * slots + 8));
    return new Configuration()
        .set(JobManagerOptions.ADDRESS, LOOPBACK)
        .set(JobManagerOptions.BIND_HOST, LOOPBACK)
        .set(TaskManagerOptions.HOST, LOOPBACK)
        .set(TaskManagerOptions.BIND_HOST, LOOPBACK)
        .set(RestOptions.ADDRESS, LOOPBACK)
        .set(RestOptions.BIND_ADDRESS, LOOPBACK)
        .set(WebOptions.SUBMIT_ENABLE, false)
        .set(WebOptions.CANCEL_ENABLE, false)
        .set(WebOptions.TMP_DIR, scratch.toString())
        .set(CoreOptions.TMP_DIRS, Files.createTempDirectory(scratch, "flink").toString())
        .set(TaskManagerOptions.MANAGED_MEMORY_SIZE, new MemorySize(sorting))
        .set(TaskManagerOptions.NETWORK_MEMORY_MIN, network)
        .set(TaskManagerOptions.NETWORK_MEMORY_MAX, network)
        .set(NettyShuffleEnvironmentOptions.NETWORK_SORT_SHUFFLE_MIN_BUFFERS, 64)
        .set(
            NettyShuffleEnvironmentOptions.SHUFFLE_COMPRESSION_CODEC,
            NettyShuffleEnvironmentOptions.CompressionCodec.NONE)
        // There is no other process to lose, and a laptop's sleep must not look like it.
        .set(HeartbeatManagerOptions.HEARTBEAT_TIMEOUT, Duration.ofDays(365));
  }

  /**
   * A job that has caught up is mostly idle. At Flink's defaults, its clocks and the thread behind
   * each output would wake up 500 times a second.
   */
  private static void wakeLessOften(Configuration flink) {
    flink.set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ofMillis(250));
    System.setProperty("pekko.scheduler.tick-duration", "50ms");
  }

  /**
   * Sketches hardly compress, many lookups are for keys with no state, and a timer is small. With
   * little memory, RocksDB does nothing but merge small files.
   */
  private static void tuneRocksDb(Configuration flink) {
    flink.set(
        TaskManagerOptions.MANAGED_MEMORY_SIZE,
        new MemorySize(Math.max(256L << 20, Runtime.getRuntime().maxMemory() / 3)));
    flink.set(CheckpointingOptions.INCREMENTAL_CHECKPOINTS, true);
    flink.setString("state.backend.rocksdb.compression.per.level", "NO_COMPRESSION");
    flink.setString("state.backend.rocksdb.use-bloom-filter", "true");
    flink.setString("state.backend.rocksdb.timer-service.factory", "HEAP");
  }

  public StreamExecutionEnvironment env() {
    return env;
  }

  public JobMetrics metrics() {
    return metrics;
  }

  /** Hands each element to a consumer in this process, from any of the job's threads. */
  public <T> void deliver(DataStream<T> elements, String name, Consumer<T> consumer) {
    Supplier<Consumer<T>> target = supplierOf(consumer);
    elements
        .flatMap((element, none) -> target.get().accept(element), Types.VOID)
        .name(name)
        .uid(name);
  }

  /** Gives the job's threads this very object. */
  public <T> SerializableSupplier<T> supplierOf(T value) {
    return share(value)::get;
  }

  private <T> LocalHandle<T> share(T value) {
    LocalHandle<T> handle = LocalHandle.of(value);
    shared.add(handle);
    return handle;
  }

  public void start(String name) throws Exception {
    StreamGraph graph = env.getStreamGraph();
    graph.setJobId(id);
    graph.setJobName(name);
    cluster.start();
    cluster.submitJob(graph.getJobGraph(LocalJob.class.getClassLoader(), id)).get();
  }

  /** Where Flink's dashboard is, once a job that has one has started. */
  public URI dashboard() {
    return cluster.getRestAddress().join();
  }

  /** Waits for the job's end, and throws what made it fail. */
  public void await() throws Exception {
    JobResult result = cluster.requestJobResult(id).get();
    result.toJobExecutionResult(LocalJob.class.getClassLoader());
  }

  /** How a live job is doing. */
  public Health health() throws Exception {
    AccessExecutionGraph graph = cluster.getExecutionGraph(id).get();
    ErrorInfo failure = graph.getFailureInfo();
    long checkpointAt =
        Optional.ofNullable(graph.getCheckpointStatsSnapshot())
            .map(stats -> stats.getHistory().getLatestCompletedCheckpoint())
            .map(CompletedCheckpointStats::getLatestAckTimestamp)
            .orElse(0L);
    return new Health(
        graph.getState().isGloballyTerminalState(),
        checkpointAt,
        failure == null ? 0 : failure.getTimestamp(),
        failure == null
            ? null
            : failure.getException().deserializeError(LocalJob.class.getClassLoader()));
  }

  /**
   * A live job's condition.
   *
   * @param checkpointAt when the latest checkpoint of this run was complete; 0 before the first
   * @param failure the latest one, after which the job restarts
   */
  public record Health(
      boolean ended, long checkpointAt, long failedAt, @Nullable Throwable failure) {}

  /** Stops a live job with a savepoint in the folder. All of its output is then committed. */
  public void stop(Path folder, Duration tolerance)
      throws InterruptedException, ExecutionException, TimeoutException {
    // Records flow while the sinks still open their transactions, and no savepoint can be taken
    // yet.
    long deadline = System.nanoTime() + LONGEST_START.toNanos();
    while (isStarting() && System.nanoTime() - deadline < 0) {
      Thread.sleep(50);
    }
    cluster
        .stopWithSavepoint(id, FlinkPaths.address(folder), false, SavepointFormatType.CANONICAL)
        .get(tolerance.toMillis(), TimeUnit.MILLISECONDS);
  }

  private boolean isStarting() throws InterruptedException, ExecutionException {
    AccessExecutionGraph graph = cluster.getExecutionGraph(id).get();
    return graph.getState() == JobStatus.RUNNING
        ? StreamSupport.stream(graph.getAllExecutionVertices().spliterator(), false)
            .anyMatch(task -> task.getExecutionState() != ExecutionState.RUNNING)
        : !graph.getState().isGloballyTerminalState();
  }

  @Override
  public void close() {
    try {
      cluster.closeAsync().orTimeout(15, TimeUnit.SECONDS).exceptionally(stuck -> null).join();
    } finally {
      shared.forEach(LocalHandle::release);
    }
  }
}
