package io.wasserwatch.format;

import static io.wasserwatch.format.Taken.at;
import static io.wasserwatch.format.Taken.fromFile;
import static io.wasserwatch.format.Taken.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which columns name streams, which hold values, and how those are read. */
class ColumnRolesTest {
  @TempDir Path folder;

  private Taken read(String text, String... options) throws IOException {
    return fromFile(Files.writeString(folder.resolve("data"), text), options);
  }

  @ParameterizedTest
  @CsvSource({
    "Quality,Good,Bad",
    "quality,192,24",
    "Validity,1,0",
    "flow_quality,Uncertain,BadCommunicationError"
  })
  void aValueOfBadQualityIsMissing(String column, String good, String bad) throws IOException {
    Taken taken =
        read(
            "time,flow,"
                + column
                + "\n"
                + rows(9, i -> at(i) + (i == 4 ? ",0," + bad : ",6" + i % 3 + "," + good)));
    assertThat(taken.streams()).containsExactly("flow");
    assertThat(taken.observations)
        .extracting(Observation::missing)
        .containsExactly(0, 0, 0, 0, 1, 0, 0, 0, 0);
    assertThat(taken.warnings).singleElement().asString().contains(column);
  }

  @Test
  void theQualityOfSomethingElseSpoilsNoValue() throws IOException {
    assertThat(
            read("time,dust,air_quality\n" + rows(9, i -> at(i) + "," + i % 3 + ",bad"))
                .observations)
        .hasSize(9)
        .allMatch(one -> one.missing() == 0);
  }

  @Test
  void sequenceNumbersSecondClocksAndCodesAreLeftOutAndSaid() throws IOException {
    Taken taken =
        read(
            "time,head.seq,head.stamp,product_code,wait_time\n"
                + rows(
                    20,
                    i ->
                        at(i)
                            + ","
                            + i
                            + ","
                            + (5_000 + 61 * i)
                            + ","
                            + (7_100 + i / 9)
                            + ","
                            + i % 3));
    assertThat(taken.streams()).containsExactly("wait_time");
    assertThat(String.join(" ", taken.warnings)).contains("head.seq", "head.stamp", "product_code");
  }

  @Test
  void totalsAreNoClocks() throws IOException {
    assertThat(
            read("time,bytes_sent,cpu_time\n"
                    + rows(20, i -> at(i) + "," + (1_700_000_000 + 90 * i) + "," + 3 * i))
                .streams())
        .containsExactly("bytes_sent", "cpu_time");
  }

  @Test
  void thousandsShowBesideHundredsAndAloneAreRefused() throws IOException {
    for (String thousand : List.of("1.009", "1,009")) {
      assertThat(
              read("time;rpm\n" + rows(9, i -> at(i) + ";" + (i % 2 == 0 ? "993" : thousand)))
                  .lines()
                  .get(1))
          .endsWith("[1009.0]");
    }
    assertThat(
            read("time;v\n" + rows(9, i -> at(i) + ";" + (i % 2 == 0 ? "2" : "1.125")))
                .lines()
                .get(1))
        .endsWith("[1.125]");
    String table = "time\trpm\n" + rows(9, i -> at(i) + "\t1,00" + i % 4);
    assertThatThrownBy(() -> read(table)).hasMessageContaining("--decimal");
    assertThat(read(table, "decimal=point").lines().get(1)).endsWith("[1001.0]");
    assertThatThrownBy(
            () -> read("Zeit;n\n" + rows(9, i -> "01.01.2026 00:0" + i + ";1.00" + i % 4)))
        .hasMessageContaining("--decimal");
  }

  @ParameterizedTest
  @ValueSource(ints = {3_000, 201_000})
  void aSecondPlaceIsAStreamOfItsOwnWhereverItBegins(int first) throws IOException {
    Taken taken =
        read(
            "time,place,v\n"
                + rows(first, i -> i + ",cellar,1.5")
                + rows(20, i -> i + ",attic,2.5"));
    assertThat(taken.streams()).containsExactly("cellar/v", "attic/v");
  }

  @Test
  void aColumnOfZonesNamesNoStreamWhenTheClocksGoBack() throws IOException {
    assertThat(
            read("time,zone,v\n"
                    + rows(
                        900,
                        i ->
                            at(i < 800 ? i : i - 60) + (i < 800 ? ",summer," : ",winter,") + i % 3))
                .streams())
        .containsExactly("v");
  }

  @Test
  void cyclesStandForTimeAndTellUnitsUnderTestApart() throws IOException {
    assertThat(
            read("battery_id,cycle_number,capacity\n"
                    + rows(60, i -> "B" + i / 20 + "," + (1 + i % 20) + ",1." + i % 7))
                .lines())
        .hasSize(60)
        .contains(
            "B0/capacity 1970-01-01T00:00:01Z [1.0]", "B2/capacity 1970-01-01T00:00:20Z [1.3]");
  }

  @Test
  void sensorsThatShareAnIdDifferInTheirChannel() throws IOException {
    assertThat(
            read("time,id,channel,t\n"
                    + rows(
                        30,
                        i ->
                            at(i)
                                + ","
                                + (i % 3 == 2 ? 9 : 7)
                                + ","
                                + (1 + i % 3 % 2)
                                + ",2."
                                + i % 7))
                .streams())
        .containsExactly("7/1/t", "7/2/t", "9/1/t");
  }

  @Test
  void rowsOfSeveralKindsAreKeptApartOrRefused() throws IOException {
    assertThat(
            read(rows(
                    30, i -> (i % 2 == 0 ? "T," + at(i) + ",20." : "P," + at(i) + ",990.") + i % 7))
                .streams())
        .containsExactly("T/column 3", "P/column 3");
    assertThatThrownBy(
            () -> read(rows(30, i -> i % 2 == 0 ? "101,2.5," + i % 7 : "102,3.5,4," + i % 5)))
        .hasMessageContainingAll("several kinds", "'101', '102'");
  }

  @Test
  void smoothRowsUnderNumbersAreCurvesAndOtherwiseTheFlagIsNamed() throws IOException {
    String header = "time," + rows(30, x -> 400 + 5 * x + ",").replace("\n", "") + "\n";
    Taken smooth =
        read(
            header
                + rows(9, i -> at(i) + "," + rows(30, x -> i + x * x + ".5,").replace("\n", "")));
    assertThat(smooth.observations)
        .hasSize(9)
        .allMatch(one -> one.kind() == Observation.Kind.CURVE);
    Taken rough =
        read(
            header
                + rows(
                    9,
                    i -> at(i) + "," + rows(30, x -> (i + 7 * x) % 11 + ".5,").replace("\n", "")));
    assertThat(rough.streams()).hasSize(30);
    assertThat(rough.warnings).singleElement().asString().contains("--table curves");
    assertThat(read("nm,counts\n" + rows(30, x -> 400.5 + x + "," + x % 7)).warnings)
        .anyMatch(warning -> warning.contains("--table snapshots --value-field 2"));
  }
}
