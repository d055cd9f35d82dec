package io.wasserwatch.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.wasserwatch.job.option.FlinkOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ConfigurationUtils;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.state.KeyGroupRangeOffsets;
import org.apache.flink.runtime.state.KeyGroupsStateHandle;
import org.apache.flink.runtime.state.filesystem.FileStateHandle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StateFolderTest {
  @TempDir Path root;

  @ParameterizedTest
  @ValueSource(strings = {"plain", "my state", "a%20b", "100%", "#1?", "a,b", "06:00", "[x]{y}"})
  void flinkFindsTheFolderWhateverItsName(String name) throws IOException {
    assertFlinkFinds(root.resolve(name), root.resolve(name));
  }

  @Test
  void aParentAfterALinkIsTheTargetsParent() throws IOException {
    Path target = Files.createDirectories(root.resolve("disk/data"));
    Path link = Files.createSymbolicLink(root.resolve("link"), target);
    assertFlinkFinds(link.resolve(".."), root.resolve("disk"));
  }

  @Test
  void aNameThatFlinkWouldRewriteIsRefused() {
    assertThatThrownBy(() -> new StateFolder(root.resolve("a\\b")))
        .hasMessageContaining("without a backslash");
    assertThat(root).isEmptyDirectory();
  }

  @Test
  void aNewFolderAndAnEarlierReleasesAreClosedToOthers() throws IOException {
    Files.createDirectories(root.resolve("old/checkpoints"));
    Files.setPosixFilePermissions(
        root.resolve("old"), PosixFilePermissions.fromString("rwxr-xr-x"));

    for (String name : List.of("new", "old")) {
      try (StateFolder state = new StateFolder(root.resolve(name))) {
        assertThat(modeOf(root.resolve(name))).isEqualTo("rwx------");
        assertThat(state.isPrivate()).isTrue();
      }
    }
  }

  @Test
  void aFolderThatHoldsOtherThingsKeepsItsModeAndTheStateInItIsClosed() throws IOException {
    Files.createFile(root.resolve("notes.txt"));
    Files.setPosixFilePermissions(root, PosixFilePermissions.fromString("rwxr-xr-x"));

    try (StateFolder state = new StateFolder(root)) {
      assertThat(modeOf(root)).isEqualTo("rwxr-xr-x");
      for (Path inside :
          List.of(root.resolve("checkpoints"), state.savepoints(), state.emptyWorkFolder(root))) {
        assertThat(modeOf(inside)).isEqualTo("rwx------");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "checkpoints/0123456789abcdef0123456789abcdef/chk-7, _metadata, 0, is empty",
    "checkpoints/0123456789abcdef0123456789abcdef/chk-7, _metadata, 20, is cut short or damaged",
    "checkpoints/0123456789abcdef0123456789abcdef/chk-7, _metadata, -1, is missing",
    "checkpoints/0123456789abcdef0123456789abcdef/chk-7, part, 3, is cut short or damaged",
    "savepoints/savepoint-1, _metadata, -1, is missing",
    "savepoints/savepoint-1, part, -1, is missing"
  })
  void damagedStateIsRefusedByItsFileAndLeftAsItIs(
      String folder, String name, int length, String damage) throws IOException {
    Path file = snapshot(root.resolve(folder)).resolve(name);
    if (length < 0) {
      Files.delete(file);
    } else {
      Files.write(file, Arrays.copyOf(Files.readAllBytes(file), length));
    }
    assertThatThrownBy(() -> resume(FlinkOptions.Backend.HEAP))
        .hasMessageContainingAll(file + " " + damage, "put back a copy", "start afresh");
    assertThat(file.getParent()).isNotEmptyDirectory();
  }

  @Test
  void anOlderSnapshotDoesNotStandInForADamagedOne() throws IOException {
    Files.setLastModifiedTime(
        snapshot(root.resolve("savepoints/old")).resolve("_metadata"), FileTime.fromMillis(0));
    Files.writeString(snapshot(root.resolve("savepoints/new")).resolve("_metadata"), "");
    assertThatThrownBy(() -> resume(FlinkOptions.Backend.HEAP))
        .hasMessageContaining("new/_metadata is empty");
  }

  @Test
  void aCheckpointThatACrashCutOffIsNoDamage() throws IOException {
    Files.createDirectories(root.resolve("checkpoints/run/chk-1"));
    assertThat(resume(FlinkOptions.Backend.HEAP)).isEmpty();
    Path complete = snapshot(root.resolve("checkpoints/run/chk-2"));
    Files.createDirectories(root.resolve("checkpoints/run/chk-3"));
    assertThat(resume(FlinkOptions.Backend.HEAP)).contains(complete);
  }

  @Test
  void onlyTheBackendThatCrashedResumesFromItsCheckpoint() throws IOException {
    resume(FlinkOptions.Backend.ROCKSDB);
    snapshot(root.resolve("checkpoints/run/chk-2"));
    assertThatThrownBy(() -> resume(FlinkOptions.Backend.HEAP))
        .hasMessageContaining("resume it with --state-backend rocksdb");
  }

  private Optional<Path> resume(FlinkOptions.Backend backend) throws IOException {
    try (StateFolder state = new StateFolder(root)) {
      return state.applyTo(new Configuration(), backend);
    }
  }

  /** Writes Flink's metadata for one file of keyed state, named {@code part}. */
  private static Path snapshot(Path given) throws IOException {
    Path folder = Files.createDirectories(given).toRealPath();
    Path part = Files.write(folder.resolve("part"), new byte[8]);
    FileStateHandle file = new FileStateHandle(new org.apache.flink.core.fs.Path(part.toUri()), 8);
    OperatorState operator = new OperatorState("step", "step", new OperatorID(), 1, 1);
    operator.putState(
        0,
        OperatorSubtaskState.builder()
            .setManagedKeyedState(new KeyGroupsStateHandle(new KeyGroupRangeOffsets(0, 0), file))
            .build());
    try (OutputStream out = Files.newOutputStream(folder.resolve("_metadata"))) {
      Checkpoints.storeCheckpointMetadata(
          new CheckpointMetadata(7, List.of(operator), List.of()), out);
    }
    return folder;
  }

  private static String modeOf(Path folder) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(folder));
  }

  private void assertFlinkFinds(Path given, Path meant) throws IOException {
    Path snapshot = snapshot(meant.resolve("savepoints/one"));
    try (StateFolder state = new StateFolder(given)) {
      Configuration flink = new Configuration();
      assertThat(state.applyTo(flink, FlinkOptions.Backend.HEAP)).contains(snapshot);
      assertThat(asFlinkReads(flink.get(StateRecoveryOptions.SAVEPOINT_PATH))).isEqualTo(snapshot);
      assertThat(asFlinkReads(flink.get(CheckpointingOptions.CHECKPOINTS_DIRECTORY)))
          .isEqualTo(meant.resolve("checkpoints").toRealPath());

      flink.set(CoreOptions.TMP_DIRS, state.emptyWorkFolder(root).toString());
      String[] working = ConfigurationUtils.parseTempDirectories(flink);
      assertThat(working).hasSize(1);
      assertThat(Path.of(working[0]).toRealPath()).hasParent(meant.toRealPath());
    }
  }

  private static Path asFlinkReads(String setting) {
    return Path.of(new org.apache.flink.core.fs.Path(setting).getPath());
  }
}
