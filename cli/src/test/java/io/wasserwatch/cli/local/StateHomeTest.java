package io.wasserwatch.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StateHomeTest {
  @Test
  void theFolderFollowsTheXdgSpecification() {
    assertThat(StateHome.folderFor(Map.of("XDG_STATE_HOME", "/x", "HOME", "/h"), "Ab-_1", "pumps"))
        .hasToString("/x/wasserwatch/Ab-_1/pumps");
    for (String ignored : List.of("", "relative")) {
      assertThat(StateHome.folderFor(Map.of("XDG_STATE_HOME", ignored, "HOME", "/h"), "c", "pumps"))
          .hasToString("/h/.local/state/wasserwatch/c/pumps");
    }
  }

  @Test
  void everyNameHasAFolderOfItsOwnInsideItsClusters() {
    List<Path> folders =
        Stream.of(
                "a/b",
                "a_b",
                "a\\b",
                "a b",
                ".",
                "..",
                "../a",
                "/etc",
                "ä",
                "ö",
                "x".repeat(300),
                "x".repeat(301))
            .map(name -> StateHome.folderFor(Map.of("XDG_STATE_HOME", "/x"), "c", name).normalize())
            .toList();

    assertThat(folders)
        .doesNotHaveDuplicates()
        .allMatch(folder -> Path.of("/x/wasserwatch/c").equals(folder.getParent()))
        .allMatch(folder -> folder.getFileName().toString().length() < 255);
  }
}
