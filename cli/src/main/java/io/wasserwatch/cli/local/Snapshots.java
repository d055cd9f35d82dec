package io.wasserwatch.cli.local;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.util.Objects.requireNonNull;

import io.wasserwatch.error.RunException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.state.IncrementalKeyedStateHandle.HandleAndLocalPath;
import org.apache.flink.runtime.state.IncrementalRemoteKeyedStateHandle;
import org.apache.flink.runtime.state.KeyGroupsStateHandle;
import org.apache.flink.runtime.state.OperatorStateHandle;
import org.apache.flink.runtime.state.StateObject;
import org.apache.flink.runtime.state.filesystem.FileStateHandle;
import org.apache.flink.runtime.state.filesystem.RelativeFileStateHandle;

/** Finds the checkpoint or savepoint to resume from, and refuses one that is damaged. */
final class Snapshots {
  private static final String METADATA = "_metadata";

  private Snapshots() {}

  /** A checkpoint or savepoint. RocksDB's checkpoints may have files in earlier runs' folders. */
  record Snapshot(Path folder, List<Path> files) {}

  /**
   * The latest snapshot. An older one never stands in for it, since the job would repeat its
   * alerts.
   *
   * @param waysOn what a refusal advises
   */
  static Optional<Snapshot> latest(List<Path> roots, String waysOn) throws IOException {
    List<Path> all = new ArrayList<>();
    for (Path root : roots) {
      try (Stream<Path> paths = Files.walk(root, 3)) {
        paths.forEach(all::add);
      }
    }
    Comparator<Path> byAge = Comparator.comparingLong(path -> path.toFile().lastModified());
    // Flink writes the metadata last, and only then drops the snapshot before. So a crash leaves
    // none only during the very first checkpoint.
    Optional<Path> metadata =
        all.stream()
            .filter(path -> path.endsWith(METADATA))
            .max(byAge)
            .or(
                () ->
                    all.stream()
                        .filter(
                            path ->
                                path.getFileName()
                                    .toString()
                                    .matches("chk-(?!1$)\\d+|savepoint-.*"))
                        .max(byAge)
                        .map(snapshot -> snapshot.resolve(METADATA)));
    return metadata.isEmpty() ? Optional.empty() : Optional.of(open(metadata.get(), waysOn));
  }

  private static Snapshot open(Path file, String waysOn) throws IOException {
    Path folder = requireNonNull(file.getParent());
    CheckpointMetadata metadata;
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      metadata =
          Checkpoints.loadCheckpointMetadata(
              in, Snapshots.class.getClassLoader(), FlinkPaths.address(folder));
    } catch (IOException | RuntimeException unreadable) {
      throw refusal(file, waysOn);
    }
    List<StateObject> states =
        metadata.getOperatorStates().stream()
            .flatMap(operator -> operator.getDiscardables().stream())
            .toList();
    boolean hasMoved = false;
    for (HandleAndLocalPath part : states.stream().flatMap(Snapshots::partsOfRocksDb).toList()) {
      hasMoved |= relocate(part, folder);
    }
    List<Path> files = new ArrayList<>(List.of(file));
    for (StateObject state : states.stream().flatMap(Snapshots::handlesOf).toList()) {
      if (state instanceof FileStateHandle part) {
        Path stored = fileOf(part);
        if (stored.toFile().length() != part.getStateSize() || !Files.isReadable(stored)) {
          throw refusal(stored, waysOn);
        }
        files.add(stored);
      }
    }
    if (hasMoved) {
      Path rewritten = folder.resolve(METADATA + ".new");
      try (OutputStream out =
          new BufferedOutputStream(
              Files.newOutputStream(rewritten, CREATE, TRUNCATE_EXISTING, SYNC))) {
        Checkpoints.storeCheckpointMetadata(metadata, out);
      }
      Files.move(rewritten, file, StandardCopyOption.ATOMIC_MOVE);
    }
    return new Snapshot(folder, files);
  }

  /**
   * Flink names a file that checkpoints share by its whole path, which ends in RUN/shared/FILE. A
   * state folder that was moved or copied must use its own. Returns whether the path has changed.
   */
  private static boolean relocate(HandleAndLocalPath part, Path checkpoint) {
    if (!(part.getHandle() instanceof FileStateHandle shared)
        || shared instanceof RelativeFileStateHandle) {
      return false;
    }
    Path before = fileOf(shared);
    int names = before.getNameCount();
    Path now = checkpoint.resolve("../..").resolve(before.subpath(names - 3, names)).normalize();
    part.replaceHandle(
        new FileStateHandle(
            new org.apache.flink.core.fs.Path(FlinkPaths.address(now)), shared.getStateSize()));
    return !now.equals(before);
  }

  private static Stream<HandleAndLocalPath> partsOfRocksDb(StateObject state) {
    return state instanceof IncrementalRemoteKeyedStateHandle database
        ? Stream.concat(database.getSharedState().stream(), database.getPrivateState().stream())
        : Stream.empty();
  }

  private static Stream<? extends StateObject> handlesOf(StateObject state) {
    if (state instanceof IncrementalRemoteKeyedStateHandle database) {
      return Stream.concat(
          Stream.of(database.getMetaDataStateHandle()),
          partsOfRocksDb(database).map(HandleAndLocalPath::getHandle));
    } else if (state instanceof KeyGroupsStateHandle keyed) {
      return Stream.of(keyed.getDelegateStateHandle());
    }
    return Stream.of(
        state instanceof OperatorStateHandle own ? own.getDelegateStateHandle() : state);
  }

  private static RunException refusal(Path file, String waysOn) {
    return new RunException("the saved state cannot be read: " + describe(file) + "; " + waysOn);
  }

  private static Path fileOf(FileStateHandle part) {
    return Path.of(part.getFilePath().getPath());
  }

  private static String describe(Path file) {
    if (!Files.isReadable(file)) {
      return file + (Files.exists(file) ? " is closed to this user" : " is missing");
    }
    return file + (file.toFile().length() == 0 ? " is empty" : " is cut short or damaged");
  }
}
