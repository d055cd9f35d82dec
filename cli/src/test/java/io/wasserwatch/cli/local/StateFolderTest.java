package io.wasserwatch.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.wasserwatch.job.option.FlinkOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ConfigurationUtils;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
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

  private static String modeOf(Path folder) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(folder));
  }

  private void assertFlinkFinds(Path given, Path meant) throws IOException {
    Path snapshot = Files.createDirectories(meant.resolve("savepoints/one")).toRealPath();
    Files.writeString(snapshot.resolve("_metadata"), "complete");
    try (StateFolder state = new StateFolder(given)) {
      Configuration flink = new Configuration();
      assertThat(state.applyTo(flink, FlinkOptions.Backend.HEAP)).isTrue();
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
