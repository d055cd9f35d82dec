package io.wasserwatch.format;

import static io.wasserwatch.format.Taken.at;
import static io.wasserwatch.format.Taken.fromFile;
import static io.wasserwatch.format.Taken.rows;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DailyFilesTest {
  @TempDir Path folder;

  private void write(String name, String column, int from) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(
        folder.resolve(name), "time," + column + "\n" + rows(5, i -> at(from + i) + "," + i % 3));
  }

  @ParameterizedTest
  @CsvSource({
    "2026-01-31.csv,2026-02-01.csv",
    "log9.csv,log10.csv",
    "2026/01/31/a.csv,2026/02/01/a.csv",
    "a_31.01.26.csv,a_01.02.26.csv"
  })
  void filesThatFollowEachOtherAreOneStream(String first, String second) throws IOException {
    write(first, "flow", 0);
    write(second, "flow", 5);
    Taken taken = fromFile(folder);
    assertThat(taken.streams()).containsExactly("flow");
    assertThat(taken.warnings).singleElement().asString().contains("Joined");
  }

  @ParameterizedTest
  @CsvSource({"pump2,flow,3", "pump2,heat,5", "valve1,flow,5"})
  void filesThatOverlapOrDifferInColumnsOrNamesStayApart(String name, String column, int from)
      throws IOException {
    write("pump1.csv", "flow", 0);
    write(name + ".csv", column, from);
    assertThat(fromFile(folder).streams()).containsExactly("pump1/flow", name + "/" + column);
  }

  @Test
  void eachOfSeveralLoggersIsJoinedWithItself() throws IOException {
    for (int i = 0; i < 4; i++) {
      write("pump" + i % 2 + "_2026-01-0" + (1 + i / 2) + ".csv", "flow", 5 * (i / 2));
    }
    assertThat(fromFile(folder).streams()).containsExactly("pump0/flow", "pump1/flow");
  }
}
