package io.wasserwatch.format;

import static io.wasserwatch.format.Taken.at;
import static io.wasserwatch.format.Taken.fromFile;
import static io.wasserwatch.format.Taken.json;
import static io.wasserwatch.format.Taken.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where a table has its header and its time. */
class TableLayoutTest {
  @TempDir Path folder;

  private Taken read(String text, String... options) throws IOException {
    return fromFile(Files.writeString(folder.resolve("data"), text), options);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Acme logger export¶inlet outlet flow",
        "inlet outlet flow¶hPa bar l/min",
        "Acme logger export¶inlet outlet flow¶V V V"
      })
  void theHeaderIsNeitherTheBannerNorTheUnits(String top) throws IOException {
    assertThat(
            read(top.replace('¶', '\n')
                    + "\n"
                    + rows(20, i -> i % 5 + ".1 " + i % 3 + ".5 " + i % 4))
                .streams())
        .containsExactly("inlet", "outlet", "flow");
  }

  @Test
  void settingsAnEmptyFirstColumnAndShortRowsHideNoHeader() throws IOException {
    for (String settings :
        List.of(
            rows(90, i -> "Option " + i + ",on"),
            "Model,X1,,,\nRate,10,,,\nStart," + at(0) + ",,,\n")) {
      Taken taken =
          read(
              settings
                  + ",Time,a,b,c,note\n"
                  + rows(20, i -> "," + at(i) + "," + i % 3 + ".5," + i % 4));
      assertThat(taken.lines())
          .hasSize(40)
          .startsWith("a " + at(0) + " [0.5]", "b " + at(0) + " [0.0]");
    }
  }

  @Test
  void aRowOfUnitsShowsWhichColumnIsElapsedTime() throws IOException {
    assertThat(read("x,1,2\nms,Volt,Volt\n" + rows(9, i -> 250 * i + ",0.5," + i % 3)).lines())
        .hasSize(18)
        .contains("1 1970-01-01T00:00:00.250Z [0.5]", "2 1970-01-01T00:00:00.250Z [1.0]");
  }

  @Test
  void ofSeveralTimesThePlausibleAndCompleteOneIsTaken() throws IOException {
    assertThat(
            read("TimeString,v,Time_ms\n"
                    + rows(9, i -> at(i) + "," + i % 3 + "," + (45_244_926_388L + 694_444L * i)))
                .lines())
        .hasSize(9)
        .startsWith("v " + at(0) + " [0.0]");
    assertThat(
            read("GPS Time,Unit Time,v\n"
                    + rows(30, i -> (i < 4 ? "-" : at(i)) + "," + at(i) + "," + i % 3))
                .lines())
        .hasSize(30)
        .startsWith("v " + at(0) + " [0.0]");
  }

  @ParameterizedTest
  @CsvSource({"31-12, 01-01", "Dec 31, Jan 1", "12/31, 1/1", "31.12., 01.01."})
  void aDateWithoutAYearTakesItFromAboveOrFromTheFile(String last, String next) throws IOException {
    String table =
        "time,a\n" + last + " 23:58:00,1\n" + last + " 23:59:00,2\n" + next + " 00:00:00,3\n";
    List<String> expected =
        List.of(
            "a 2019-12-31T23:58:00Z [1.0]",
            "a 2019-12-31T23:59:00Z [2.0]",
            "a 2020-01-01T00:00:00Z [3.0]");
    assertThat(read("Date:,31 Dec 2019 23:57:00\n" + table).lines()).isEqualTo(expected);
    Path file = Files.writeString(folder.resolve("old"), table);
    Files.setLastModifiedTime(file, FileTime.from(Instant.parse("2020-01-05T00:00:00Z")));
    assertThat(fromFile(file).lines()).isEqualTo(expected);
  }

  @Test
  void settingsAreNoHeaderAndUnnamedColumnsMayBeTheDate() throws IOException {
    Taken taken =
        read(
            "PLACE,Hill,,48.2\nTERMS,2,Dry,5/1,9/30,10/1\nREMARK,hourly\n"
                + rows(
                    48, i -> "2021,6," + (1 + i / 24) + "," + (1 + i % 24) + ",0," + i % 7 + ".5"));
    assertThat(taken.lines())
        .hasSize(48)
        .startsWith("column 6 2021-06-01T01:00:00Z [0.5]")
        .endsWith("column 6 2021-06-03T00:00:00Z [5.5]");
  }

  @Test
  void aZoneWithSeveralMeaningsNeedsTheOption() throws IOException {
    String table = "time,a\n2026-03-08 01:50:00 CST,1\n2026-03-08 03:00:00 CDT,2\n";
    assertThatThrownBy(() -> read(table)).hasMessageContainingAll("'CST'", "line 2", "--time-zone");
    assertThat(read(table, "time-zone=America/Chicago").lines())
        .containsExactly("a 2026-03-08T07:50:00Z [1.0]", "a 2026-03-08T08:00:00Z [2.0]");
    assertThat(Taken.fromTopic(json("{'time':'2026-03-08 01:50:00 IST','a':1}")).lines())
        .singleElement()
        .asString()
        .contains("--time-zone");
  }

  @Test
  void aTableThatIsTooWideOrALineThatIsTooLongIsRefusedByItsLimit() throws IOException {
    assertThatThrownBy(() -> read(("1" + ",1".repeat(100_000) + "\n").repeat(3)))
        .hasMessageContaining("more than 100,000 columns");
    Path packed = folder.resolve("t.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      for (int i = 0; i < 65; i++) {
        out.write("1".repeat(1 << 20).getBytes(StandardCharsets.UTF_8));
      }
    }
    assertThatThrownBy(() -> fromFile(packed)).hasMessageContaining("more than 64 MiB");
  }
}
