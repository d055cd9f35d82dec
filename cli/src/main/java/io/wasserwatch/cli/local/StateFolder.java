package io.wasserwatch.cli.local;

import io.wasserwatch.cli.terminal.Failures;
import io.wasserwatch.cli.terminal.Scratch;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.error.RunException;
import io.wasserwatch.job.option.FlinkOptions;
import io.wasserwatch.job.option.parser.Values;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;

/** The folder in which a live job keeps its checkpoints, and resumes from the latest. */
public final class StateFolder implements AutoCloseable {

  private static final String WORK = "flink-work";
  private static final Set<PosixFilePermission> OWNER_ONLY =
      PosixFilePermissions.fromString("rwx------");

  /** All that a state folder holds, also as the root of a volume. */
  private static final Set<String> ENTRIES =
      Set.of("checkpoints", "savepoints", WORK, "lock", "backend", "lost+found");

  private final Path folder;
  private final Path checkpoints;
  private final Path savepoints;
  private final FileChannel lock;

  /**
   * Opens the folder for this process alone, and closes it to other users. One that also holds
   * other things, as /tmp does, keeps its mode, and only the state's folders in it are closed.
   */
  public StateFolder(Path folder) throws IOException {
    FlinkPaths.requireAddressable(folder);
    this.folder = folder;
    try {
      Files.createDirectories(folder);
      try (Stream<Path> entries = Files.list(folder)) {
        if (entries.allMatch(entry -> ENTRIES.contains(entry.getFileName().toString()))) {
          closeToOthers(folder);
        }
      }
      checkpoints = privateFolder("checkpoints");
      savepoints = privateFolder("savepoints");
      lock =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (FileSystemException unusable) {
      throw new RunException(
          Failures.explain(unusable) + "; name another folder for the state with --state-dir");
    }
    if (lock.tryLock() == null) {
      lock.close();
      throw new RunException(
          "another run is using the state in "
              + folder
              + "; stop it, or give this one a --name and --state-dir of its own");
    }
  }

  /** By its real path, as Flink resolves ".." without looking at links. */
  private Path privateFolder(String name) throws IOException {
    Path inside = Files.createDirectories(folder.resolve(name)).toRealPath();
    closeToOthers(inside);
    return inside;
  }

  private static void closeToOthers(Path folder) throws IOException {
    try {
      Files.setPosixFilePermissions(folder, OWNER_ONLY);
    } catch (FileSystemException refused) {
      // A volume's root may belong to another user, and some file systems have no modes.
    }
  }

  /** Whether other users are kept from the state, which not every file system can do. */
  public boolean isPrivate() throws IOException {
    return OWNER_ONLY.containsAll(Files.getPosixFilePermissions(checkpoints))
        && OWNER_ONLY.containsAll(Files.getPosixFilePermissions(savepoints));
  }

  public Path savepoints() {
    return savepoints;
  }

  /** An empty folder for Flink's working files. Here, those of a killed run do not pile up. */
  public Path emptyWorkFolder(Path scratch) throws IOException {
    Scratch.delete(folder.resolve(WORK));
    return FlinkPaths.asOneOfAList(privateFolder(WORK), scratch);
  }

  /** Has the job store its state here, and returns the snapshot that it resumes from, if any. */
  public Optional<Path> applyTo(Configuration flink, FlinkOptions.Backend backend)
      throws IOException {
    flink
        .set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, FlinkPaths.address(checkpoints))
        .set(
            CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
            ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
    Optional<Snapshots.Snapshot> found =
        Snapshots.latest(List.of(checkpoints, savepoints), waysOn());
    Optional<Path> latest = found.map(Snapshots.Snapshot::folder);
    noteBackend(Values.wordFor(backend), latest);
    latest.ifPresent(
        snapshot ->
            flink
                .set(StateRecoveryOptions.SAVEPOINT_PATH, FlinkPaths.address(snapshot))
                // Flink deletes the snapshot once a newer one has taken its place.
                .set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.CLAIM));
    dropRunsWithout(found.map(Snapshots.Snapshot::files).orElse(List.of()));
    return latest;
  }

  /** What a user can do about state that cannot be read. */
  public String waysOn() {
    return "put back a copy of "
        + folder
        + ", or move that folder away to start afresh, which repeats the alerts";
  }

  /** The likely cause and the cure, after a snapshot could not be written. */
  public String aboutRoom() {
    String cause =
        Files.isWritable(checkpoints) && Files.isWritable(savepoints)
            ? "has " + Words.number(folder.toFile().getUsableSpace() >> 20) + " MB free"
            : "is not writable";
    return folder + " " + cause + "; make room there, or move it and give --state-dir";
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

  /** Each run has a folder of checkpoints. One that holds no needed file is deleted. */
  private void dropRunsWithout(List<Path> needed) throws IOException {
    try (Stream<Path> runs = Files.list(checkpoints)) {
      runs.filter(run -> run.getFileName().toString().matches("[0-9a-f]{32}"))
          .filter(run -> needed.stream().noneMatch(file -> file.startsWith(run)))
          .forEach(Scratch::delete);
    }
  }

  @Override
  public void close() throws IOException {
    Scratch.delete(folder.resolve(WORK));
    lock.close();
  }
}
