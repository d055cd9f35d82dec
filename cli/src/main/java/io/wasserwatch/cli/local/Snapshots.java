package io.wasserwatch.cli.local;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.error.RunException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.state.KeyGroupsStateHandle;
import org.apache.flink.runtime.state.OperatorStateHandle;
import org.apache.flink.runtime.state.filesystem.FileStateHandle;

/** Finds the checkpoint or savepoint to resume from, and refuses one that is damaged. */
final class Snapshots {
  private static final String METADATA = "_metadata";

  private Snapshots() {}

  /**
   * The folder of the latest snapshot. An older one never stands in for it, since the job would
   * repeat its alerts.
   *
   * @param waysOn what a refusal advises
   */
  static Optional<Path> latest(List<Path> roots, String waysOn) throws IOException {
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
    metadata
        .flatMap(Snapshots::damageIn)
        .ifPresent(
            damage -> {
              throw new RunException("the saved state cannot be read: " + damage + "; " + waysOn);
            });
    return metadata.map(Path::getParent);
  }

  private static Optional<String> damageIn(Path metadata) {
    Collection<OperatorState> operators;
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(metadata)))) {
      operators =
          Checkpoints.loadCheckpointMetadata(
                  in,
                  Snapshots.class.getClassLoader(),
                  FlinkPaths.address(requireNonNull(metadata.getParent())))
              .getOperatorStates();
    } catch (IOException | RuntimeException unreadable) {
      return Optional.of(describe(metadata));
    }
    return operators.stream()
        .flatMap(operator -> operator.getDiscardables().stream())
        .map(
            state ->
                state instanceof KeyGroupsStateHandle keyed
                    ? keyed.getDelegateStateHandle()
                    : state)
        .map(
            state ->
                state instanceof OperatorStateHandle own ? own.getDelegateStateHandle() : state)
        .filter(FileStateHandle.class::isInstance)
        .map(FileStateHandle.class::cast)
        .filter(
            part ->
                fileOf(part).toFile().length() != part.getStateSize()
                    || !Files.isReadable(fileOf(part)))
        .map(part -> describe(fileOf(part)))
        .findFirst();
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
