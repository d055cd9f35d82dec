package io.wasserwatch.format;

import static io.wasserwatch.format.Taken.at;
import static io.wasserwatch.format.Taken.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import blue.strategic.parquet.ParquetWriter;
import io.wasserwatch.error.RunException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kinds of file and reply that were once misread. */
class RealFilesTest {
  @TempDir Path folder;

  private Taken read(String text, String... options) throws IOException {
    return Taken.fromFile(Files.writeString(folder.resolve("data"), text), options);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Channels,2\nUnit,bar,V\nRate,0.5,0.5\n***End***\n",
        "Logger 7\nSerial,88123\n1,2,3\nCalibration\n",
        "Range,Low,High\nLimits,0,10\n"
      })
  void settingsAboveATableAreSkipped(String banner) throws IOException {
    Taken taken =
        read(
            banner
                + "x,inlet,supply,Comment\n"
                + rows(30, i -> i / 2.0 + "," + (i % 3 + 0.5) + "," + (12 + i % 5)));
    assertThat(taken.streams()).contains("inlet", "supply");
    assertThat(taken.records).isEqualTo(30);
    assertThat(taken.letters).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "(PDH-CSV 4.0) (Tokyo Standard Time)(-540)|03:00",
        "(PDH-CSV 4.0) (Eastern Standard Time)(300)|17:00",
        "Time UTC+330 min|06:30"
      })
  void aZoneInMinutesIsRead(String header, String utc) throws IOException {
    assertThat(
            read(header + ",a\n" + rows(9, i -> "2026-03-14 12:0" + i + ":00," + i % 4))
                .lines()
                .get(0))
        .contains("T" + utc);
  }

  @Test
  void aDurationIsAValueAndLabelsThatTakeTurnsAreSources() throws IOException {
    assertThat(
            read("timeStamp,elapsed,label\n"
                    + rows(
                        40, i -> at(i) + "," + (i * 37 % 11) + "," + (i % 2 == 0 ? "get" : "put")))
                .streams())
        .containsExactly("get/elapsed", "put/elapsed");
    assertThat(
            read("time,elapsed,v,label\n"
                    + rows(
                        40,
                        i -> at(i) + "," + 60 * i + "," + i % 3 + "," + (i < 20 ? "idle" : "busy")))
                .streams())
        .containsExactly("v");
  }

  @Test
  void oneWordForManyValuesIsMissingAndARareOneIsADeadLetter() throws IOException {
    Taken taken =
        read(
            "time,a,b\n"
                + rows(
                    60,
                    i ->
                        at(i)
                            + ","
                            + (i % 3 == 0 ? i % 7 : "QQ")
                            + ","
                            + (i == 30 ? "ERR" : i % 5)));
    assertThat(
            taken.observations.stream()
                .filter(one -> one.stream().equals("a"))
                .mapToInt(Observation::missing)
                .sum())
        .isEqualTo(40);
    assertThat(taken.letters)
        .singleElement()
        .extracting(DeadLetter::reason)
        .asString()
        .contains("ERR");
  }

  @Test
  void aListInACellIsTextAndALargeNumberIsNot() throws IOException {
    assertThat(
            read("time,list,bytes\n"
                    + rows(
                        30,
                        i ->
                            at(i)
                                + ",\""
                                + (110 + i % 9)
                                + ",120,"
                                + (115 + i % 4)
                                + "\",\"113,120,"
                                + (100 + i * 317 % 900)
                                + "\""))
                .streams())
        .containsExactly("bytes");
  }

  @Test
  void oneOddCellRenamesNoStream() throws IOException {
    assertThat(
            read("time,site,a\n"
                    + rows(30, i -> at(i) + "," + (i == 7 ? "nort" : "north") + "," + i % 4))
                .streams())
        .containsExactly("a");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{'data':{'result':[{'metric':{'__name__':'up','job':'a'},'values':[[1700000040,'2'],[1700000100,'NaN']]}]}}|up/job=a",
        "{'data':{'result':[{'metric':{'job':'a'},'value':[1700000040,'2']}]}}|job=a",
        "[{'target':'a.b','tags':{'name':'a.b'},'datapoints':[[2,1700000040],[null,1700000100]]}]|a.b",
        "{'from_date':1700000000000,'series':[{'metric':'cpu','scope':'host:a','length':1,'pointlist':[[1700000040000.0,2]]}]}|cpu/host=a"
      })
  void pairsOfTimeAndValueAreNamedByTheirLabels(String reply, String stream) throws IOException {
    Taken taken = read(Taken.json(reply));
    assertThat(taken.streams()).containsExactly(stream);
    assertThat(taken.lines().get(0)).isEqualTo(stream + " " + at(0) + " [2.0]");
  }

  @Test
  void metadataBesideSeriesIsLeftOutAndSaid() throws IOException {
    Taken taken =
        read(
            Taken.json(
                "{\n'time':'"
                    + at(0)
                    + "','altitude':12,'rows':["
                    + rows(
                        12, i -> (i == 0 ? "" : ",") + "{'time':'" + at(i) + "','heat':" + i + "}")
                    + "]}"));
    assertThat(taken.streams()).as("%s", taken.lines()).containsExactly("heat");
    assertThat(taken.warnings).singleElement().asString().contains("metadata", "altitude");
  }

  @Test
  void prometheusTextGivesGaugesRatesAndHistograms() throws IOException {
    String scrape =
        """
    # HELP lag Seconds.
    # TYPE lag histogram
    lag_bucket{le="0.5"} 3 1700000040000
    lag_bucket{le="+Inf"} 4 1700000040000
    lag_sum 2.5 1700000040000
    # TYPE hits counter
    hits{path="/a \\"b\\", c",} 7 1700000040000
    heat -1.5e1 1700000040000 # {trace="x"} 1
    broken{a=1} 2
    """;
    List<String> expected =
        List.of(
            "hits/path=/a \"b\", c/rate " + at(0) + " counter [0.0, 7.0]",
            "heat " + at(0) + " [-15.0]",
            "lag " + at(0) + " cumulative-histogram [0.0, 0.0, 0.5, 3.0, 0.5, 0.5, 1.0]",
            "broken Prometheus text: 'broken{a=1} 2'");
    assertThat(Taken.fromTopic(scrape, "ignore-tag=instance").lines().subList(1, 2))
        .isEqualTo(expected.subList(1, 2));
    assertThat(read(scrape).lines()).isEqualTo(expected);
    assertThat(read(scrape + scrape.replace("040000", "100000")).lines())
        .hasSize(8)
        .containsAll(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "15, false, false",
    "60, false, false",
    "15, true, false",
    "60, true, false",
    "15, false, true"
  })
  void theHourThatComesTwiceIsToldApartByRowOrder(int step, boolean newestFirst, boolean json)
      throws IOException {
    List<Long> times =
        LongStream.range(0, 40)
            .map(
                i ->
                    Instant.parse("2025-10-25T20:00:00Z").toEpochMilli()
                        + 60_000L * step * (newestFirst ? 39 - i : i))
            .boxed()
            .toList();
    IntFunction<String> local =
        i ->
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss")
                .format(Instant.ofEpochMilli(times.get(i / 2)).atZone(ZoneId.of("Europe/Berlin")));
    String text =
        json
            ? rows(
                80,
                i ->
                    Taken.json(
                        "{'stream':'s" + i % 2 + "','time':'" + local.apply(i) + "','value':1}"))
            : "time,sensor,value\n" + rows(80, i -> local.apply(i) + ",s" + i % 2 + "," + i % 7);
    assertThat(read(text, "time-zone=Europe/Berlin").observations)
        .filteredOn(one -> one.stream().equals("s1"))
        .extracting(Observation::time)
        .isEqualTo(times);
  }

  @Test
  void trueAndFalseAreReadOnRequest() throws IOException {
    assertThat(Taken.fromTopic("{\"device\":\"d\",\"dry\":true}", "value-field=dry").lines())
        .singleElement()
        .asString()
        .endsWith("[1.0]");
    assertThat(Taken.fromTopic("bed dry=f,heat=2", "value-field=dry").lines())
        .singleElement()
        .asString()
        .endsWith("[0.0]");
    assertThat(
            read("time,dry,heat\n" + rows(9, i -> at(i) + ",TRUE," + i % 4), "value-field=dry")
                .lines())
        .hasSize(9)
        .allMatch(line -> line.endsWith("[1.0]"));
  }

  @Test
  void anIgnoredTagLeavesTheNameAndStillPartsCounters() {
    List<Observation> found =
        Taken.fromTopic(
                "hits_total{pod=\"a\",app=\"x\"} 1\nhits_total{pod=\"b\",app=\"x\"} 9",
                "ignore-tag=pod instance")
            .observations;
    assertThat(found).extracting(Observation::stream).containsOnly("hits_total/app=x/rate");
    assertThat(found).extracting(one -> one.numbers()[2]).doesNotHaveDuplicates();
  }

  @Test
  void aWorkbookReadsLikeItsCsvAndEachSheetIsATable() throws IOException {
    Path path = folder.resolve("book.xlsx");
    try (OutputStream out = Files.newOutputStream(path);
        Workbook book = new Workbook(out, "test", "1.0")) {
      book.newWorksheet("notes").value(0, 0, "Only words");
      for (String name : List.of("north", "south")) {
        Worksheet sheet = book.newWorksheet(name);
        sheet.value(0, 0, "Weekly export");
        sheet.value(2, 0, "When");
        sheet.value(2, 1, "flow, \"net\"");
        for (int i = 0; i < 20; i++) {
          sheet.value(3 + i, 0, LocalDateTime.ofInstant(Instant.parse(at(i)), ZoneOffset.UTC));
          sheet.style(3 + i, 0).format("dd.mm.yyyy hh:mm").set();
          if (i != 5) {
            sheet.value(3 + i, 1, 1.125 * (i % 4));
          }
        }
      }
    }
    List<String> csv =
        read("When,x\n" + rows(20, i -> at(i) + "," + (i == 5 ? "" : 1.125 * (i % 4)))).lines();
    Taken taken = Taken.fromFile(path);
    assertThat(taken.lines())
        .hasSize(40)
        .containsAll(csv.stream().map(line -> "south/flow, \"net\"" + line.substring(1)).toList());
    assertThat(taken.warnings).singleElement().asString().contains("notes");
  }

  @ParameterizedTest
  @CsvSource({"1, 2026-03-01", "true, 2026-03-01", "0, 2022-02-28"})
  void aWorkbookMayCountItsDaysFrom1904(String flag, String day) throws IOException {
    Path path = folder.resolve("mac.xlsx");
    try (OutputStream out = Files.newOutputStream(path);
        Workbook book = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("log");
      sheet.value(0, 0, "time");
      sheet.value(0, 1, "x");
      for (int i = 0; i < 5; i++) {
        sheet.value(1 + i, 0, 44_620 + i);
        sheet.style(1 + i, 0).format("dd.mm.yyyy").set();
        sheet.value(1 + i, 1, 0.5 * (i % 2));
      }
    }
    try (FileSystem zip = FileSystems.newFileSystem(path)) {
      Path part = zip.getPath("xl/workbook.xml");
      Files.writeString(
          part, Files.readString(part).replace("date1904=\"false\"", "date1904=\"" + flag + "\""));
    }
    assertThat(Taken.fromFile(path).observations.get(0).time())
        .isEqualTo(Instant.parse(day + "T00:00:00Z").toEpochMilli());
  }

  @Test
  void aParquetFileReadsLikeItsCsvAndADamagedOneIsRefused() throws IOException {
    Path path = folder.resolve("lake.parquet");
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required int64 time (TIMESTAMP(MICROS,true)); required binary sensor (STRING); optional float heat; }");
    try (ParquetWriter<Integer> writer =
        ParquetWriter.writeFile(
            schema,
            path.toFile(),
            (i, to) -> {
              to.write("time", 1_000 * Instant.parse(at(i)).toEpochMilli());
              to.write("sensor", "s" + i % 2);
              if (i != 5) {
                to.write("heat", 0.1f * (i % 2) + 20);
              }
            })) {
      for (int i = 0; i < 20; i++) {
        writer.write(i);
      }
    }
    assertThat(Taken.fromFile(path).lines())
        .isEqualTo(
            read("time,sensor,heat\n"
                    + rows(20, i -> at(i) + ",s" + i % 2 + "," + (i == 5 ? "" : "20." + i % 2)))
                .lines());
    Files.write(path, Arrays.copyOf(Files.readAllBytes(path), 200));
    assertThatThrownBy(() -> Taken.fromFile(path))
        .isInstanceOf(RunException.class)
        .hasMessageContaining("a Parquet file that cannot be read");
  }
}
