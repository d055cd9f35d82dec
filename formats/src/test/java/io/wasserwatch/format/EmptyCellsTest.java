package io.wasserwatch.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An empty cell is a missing value, and changes nothing in how the rest of a table is read. */
class EmptyCellsTest {
  private static final long START = 1_767_225_600;
  private static final int ROWS = 2_100;

  @TempDir Path folder;

  enum Gap {
    LONG_STRETCH,
    FIRST_THOUSANDS,
    NEARLY_ALL;

    boolean covers(int row) {
      return switch (this) {
        case LONG_STRETCH -> row >= 360 && row < 1_300;
        case FIRST_THOUSANDS -> row < 2_000;
        case NEARLY_ALL -> row % 97 != 5;
      };
    }
  }

  enum Style {
    HEADER,
    NO_HEADER,
    DELIMITER_AT_THE_END,
    SHORT_ROWS
  }

  static List<Arguments> tables() {
    List<Arguments> tables = new ArrayList<>();
    for (String delimiter : List.of(",", ";", "\t", "|")) {
      for (Gap gap : Gap.values()) {
        for (Style style : Style.values()) {
          for (int columns : List.of(1, 12)) {
            tables.add(Arguments.of(delimiter, gap, style, columns, true));
            tables.add(Arguments.of(delimiter, gap, style, columns, false));
          }
        }
      }
    }
    return tables;
  }

  @ParameterizedTest
  @MethodSource("tables")
  void everyValueIsReadAndEveryEmptyCellCounted(
      String delimiter, Gap gap, Style style, int columns, boolean epoch) throws IOException {
    List<String> names =
        IntStream.range(0, columns)
            .mapToObj(i -> style == Style.NO_HEADER ? "column " + (i + 2) : "s" + i)
            .toList();
    String end = style == Style.DELIMITER_AT_THE_END ? delimiter : "";
    String empty = style == Style.SHORT_ROWS ? "" : delimiter;
    Taken taken =
        read(
            style == Style.NO_HEADER
                ? ""
                : "time" + delimiter + String.join(delimiter, names) + end,
            ROWS,
            row ->
                (epoch ? Long.toString(START + 60L * row) : time(row).toString())
                    + (gap.covers(row) ? empty : delimiter + value(row)).repeat(columns)
                    + end);
    assertThat(taken.letters).isEmpty();
    assertThat(taken.streams()).hasSize(columns);
    assertThat(taken.observations).hasSize(ROWS * columns);
    assertReadings(taken, taken.streams().get(columns - 1), ROWS, gap::covers);
    if (style != Style.NO_HEADER) {
      assertThat(taken.streams()).isEqualTo(names);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"time;a", ""})
  void aColumnThatStartsBeyondTheSampleShowsItsDecimalComma(String header) throws IOException {
    IntPredicate empty = row -> row < 200_050;
    Taken taken =
        read(
            header,
            200_100,
            row ->
                (START + 60L * row)
                    + ";"
                    + (empty.test(row) ? "" : Double.toString(value(row)).replace('.', ',')));
    assertThat(taken.letters).isEmpty();
    assertReadings(taken, taken.streams().get(0), 200_100, empty);
  }

  @Test
  void aFullRowAboveEmptyOnesIsNoHeader() throws IOException {
    Taken taken =
        read(
            "",
            100,
            row ->
                (START + 60L * row) + (row == 0 ? ",1,2,3,4,5,6,7,8,9,10,11,12" : ",".repeat(12)));
    assertThat(taken.lines()).hasSize(1_200).contains("column 13 2026-01-01T00:00:00Z [12.0]");
  }

  @Test
  void aTableWithoutTimesMayLackMostValues() throws IOException {
    Taken taken = read("sensor,value", 100, row -> row % 10 == 0 ? "a,1.5" : "a,");
    assertThat(taken.streams()).containsExactly("a");
    assertThat(taken.observations).hasSize(100).filteredOn(one -> one.missing() == 0).hasSize(10);
  }

  @Test
  void oneColumnWithDecimalCommasStaysOneColumn() throws IOException {
    Taken taken = read("level", 100, row -> row % 2 == 0 ? "1,5" : "NA");
    assertThat(taken.lines()).hasSize(100).startsWith("level 1970-01-01T00:00:00Z [1.5]");
  }

  @Test
  void aTableWithNoValueAtAllIsRefusedWithItsEmptyColumnsName() {
    assertThatThrownBy(() -> read("time,s00", 30, row -> (START + 60L * row) + ","))
        .hasMessageContainingAll("log.csv", "every value of 's00' is missing");
  }

  private Taken read(String header, int rows, IntFunction<String> line) throws IOException {
    List<String> lines =
        Stream.concat(
                Stream.of(header).filter(text -> !text.isEmpty()),
                IntStream.range(0, rows).mapToObj(line))
            .toList();
    return Taken.fromFile(Files.write(folder.resolve("log.csv"), lines));
  }

  private static void assertReadings(Taken taken, String stream, int rows, IntPredicate empty) {
    List<Observation> found =
        taken.observations.stream().filter(one -> one.stream().equals(stream)).toList();
    assertThat(found).hasSize(rows);
    assertThat(found.stream().filter(one -> one.missing() == 0).map(Taken::line).toList())
        .isEqualTo(
            IntStream.range(0, rows)
                .filter(empty.negate())
                .mapToObj(row -> stream + " " + time(row) + " [" + value(row) + "]")
                .toList());
  }

  private static Instant time(int row) {
    return Instant.ofEpochSecond(START + 60L * row);
  }

  private static double value(int row) {
    return row % 7 + 0.25;
  }
}
