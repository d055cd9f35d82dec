package io.wasserwatch.cli.local;

import io.wasserwatch.cli.terminal.Scratch;
import io.wasserwatch.error.RunException;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.parser.Values;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;

/** The folder in which a live job keeps its checkpoints, and resumes from the latest. */
public final class StateFolder implements AutoCloseable {
  private static final String COMPLETE = "_metadata";
  private static final String WORK = "flink-work";

  private final Path folder;
  private final Path checkpoints;
  private final Path savepoints;
  private final FileChannel lock;

  /** Opens the folder for this process alone. */
  public StateFolder(Path folder) throws IOException {
    FlinkPaths.requireAddressable(folder);
    this.folder = folder;
    // Flink resolves ".." without looking at links.
    checkpoints = Files.createDirectories(folder.resolve("checkpoints")).toRealPath();
    savepoints = Files.createDirectories(folder.resolve("savepoints")).toRealPath();
    lock =
        FileChannel.open(
            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (lock.tryLock() == null) {
      lock.close();
      throw new RunException(
          "another run is using --state-dir " + folder + "; stop it, or choose another folder");
    }
  }

  public Path savepoints() {
    return savepoints;
  }

  /** An empty folder for Flink's working files. Here, those of a killed run do not pile up. */
  public Path emptyWorkFolder(Path scratch) throws IOException {
    Scratch.delete(folder.resolve(WORK));
    return FlinkPaths.asOneOfAList(
        Files.createDirectories(folder.resolve(WORK)).toRealPath(), scratch);
  }

  /** Has the job store its state here, and says whether there is some to resume from. */
  public boolean applyTo(Configuration flink, FlinkOptions.Backend backend) throws IOException {
    flink
        .set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, FlinkPaths.address(checkpoints))
        .set(
            CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
            ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
    Optional<Path> latest = latest();
    noteBackend(Values.wordFor(backend), latest);
    latest.ifPresent(
        snapshot ->
            flink
                .set(StateRecoveryOptions.SAVEPOINT_PATH, FlinkPaths.address(snapshot))
                // Flink deletes the snapshot once a newer one has taken its place.
                .set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.CLAIM));
    dropRunsBefore(latest);
    return latest.isPresent();
  }

  /** Any backend reads a savepoint, but only the one that wrote it reads a checkpoint. */
  private void noteBackend(String backend, Optional<Path> latest) throws IOException {
    Path note = folder.resolve("backend");
    String before = Files.exists(note) ? Files.readString(note).strip() : "";
    if (before.equals(backend)) {
      return;
    }
    if (!before.isEmpty()
        && latest.filter(snapshot -> snapshot.startsWith(checkpoints)).isPresent()) {
      lock.close();
      throw new RunException(
          "the last run in "
              + folder
              + " did not stop cleanly; resume it with --state-backend "
              + before
              + " and stop it with Ctrl-C, then change to "
              + backend);
    }
    Files.writeString(note, backend);
  }

  private Optional<Path> latest() throws IOException {
    Map<Path, FileTime> complete = new HashMap<>();
    for (Path root : List.of(checkpoints, savepoints)) {
      try (Stream<Path> files =
          Files.find(root, 3, (path, facts) -> path.endsWith(COMPLETE) && facts.size() > 0)) {
        for (Path file : files.toList()) {
          complete.put(file.getParent(), Files.getLastModifiedTime(file));
        }
      }
    }
    return complete.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
  }

  /** Each run has a folder of checkpoints. Snapshots are whole, so only the latest is needed. */
  private void dropRunsBefore(Optional<Path> latest) throws IOException {
    try (Stream<Path> runs = Files.list(checkpoints)) {
      runs.filter(run -> run.getFileName().toString().matches("[0-9a-f]{32}"))
          .filter(run -> latest.filter(snapshot -> snapshot.startsWith(run)).isEmpty())
          .forEach(Scratch::delete);
    }
  }

  @Override
  public void close() throws IOException {
    Scratch.delete(folder.resolve(WORK));
    lock.close();
  }
}
