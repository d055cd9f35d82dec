package io.wasserwatch.format;

import static io.wasserwatch.format.Taken.fromFile;
import static io.wasserwatch.format.Taken.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.wasserwatch.error.RunException;
import io.wasserwatch.format.recognition.InputFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InputFileTest {
  private static final String TABLE = "time,°C\n1,2.5\n";
  private static final String A = json("{'stream':'a','time':1,'value':1}");
  private static final String B = json("{'stream':'b]','time':2,'value':2}");

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-32LE,true",
    "windows-1252,false"
  })
  void encodingAndGzipAreRecognised(Charset charset, boolean marked) throws IOException {
    byte[] bytes = ((marked ? "\uFEFF" : "") + TABLE).getBytes(charset);
    for (byte[] content : List.of(bytes, gzip(bytes))) {
      assertThat(fromFile(Files.write(folder.resolve("stdin"), content)).lines())
          .containsExactly("°C 1970-01-01T00:00:01Z [2.5]");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1251,Давление",
    "Shift_JIS,冷却水ポンプの出口温度",
    "windows-1252,Außentemperatur",
    "windows-1252,Kosten €",
    "windows-1252,µg/m³",
    "UTF-8,温度",
    "UTF-8,µ"
  })
  void aNameIsDecodedWhereverItFirstComes(Charset charset, String name) throws IOException {
    for (int rows : new int[] {0, 20_000}) {
      String text = "stream,time,value\n" + "a,1,2\n".repeat(rows) + name + ",1,2\n";
      assertThat(fromFile(Files.write(folder.resolve("t"), text.getBytes(charset))).streams())
          .endsWith(name);
    }
  }

  @Test
  void aGuessedCodePageIsSaidAndCanBeOverridden() throws IOException {
    Path file = Files.write(folder.resolve("t.csv"), "time,Przepływ\n1,2".getBytes("windows-1250"));
    assertThat(fromFile(file).warnings).singleElement().asString().contains("--encoding");
    assertThat(fromFile(file, "encoding=windows-1250").streams()).containsExactly("Przepływ");
    assertThat(fromFile(write("t", "\uFEFF" + TABLE), "encoding=windows-1250").streams())
        .containsExactly("°C");
  }

  @Test
  void utf16WithoutAMarkIsRefusedUntilItIsNamed() throws IOException {
    Path file = Files.write(folder.resolve("t.csv"), TABLE.getBytes(StandardCharsets.UTF_16LE));
    assertThatThrownBy(() -> fromFile(file)).hasMessageContaining("--encoding UTF-16LE");
    assertThat(fromFile(file, "encoding=UTF-16LE").streams()).containsExactly("°C");
  }

  @Test
  void gzipThatBreaksOffGivesWholeRowsAndADeadLetter() throws IOException {
    byte[] packed =
        gzip(
            IntStream.range(0, 20_000)
                .mapToObj(i -> i + ",12345\n")
                .collect(Collectors.joining("", "time,a\n", ""))
                .getBytes(UTF_8));
    Taken taken =
        fromFile(Files.write(folder.resolve("t.gz"), Arrays.copyOf(packed, packed.length / 2)));
    assertThat(taken.observations)
        .hasSizeGreaterThan(5_000)
        .allMatch(one -> one.numbers()[0] == 12_345);
    assertThat(taken.letters)
        .singleElement()
        .extracting(DeadLetter::reason)
        .asString()
        .contains("cut short");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "A\nB\n",
        "\nA\r\n\r\n// note\r\nB",
        "[A,B]",
        "[\n A,\n B\n]\n",
        "[A,\nB,]",
        "[A]\n[B]",
        "A,\nB,\n",
        "```json\nA\nB\n```\n",
        "[\n // first, {of} \"two\n A, # and\n B\n]",
        "// from the logger\n```json\n[\n A,\n B\n]\n```",
        "AB"
      })
  void jsonComesInLinesOrAsADocument(String form) throws IOException {
    for (String between :
        form.contains("[\n") || form.equals("AB") ? List.of(",", ",\n  ") : List.of(",")) {
      String text =
          form.replace("A", A.replace(",", between)).replace("B", B.replace(",", between));
      assertThat(fromFile(write("t", text)).lines())
          .containsExactly("a 1970-01-01T00:00:01Z [1.0]", "b] 1970-01-01T00:00:02Z [2.0]");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"{'stream':\nA\nB", "{'stream':'a',\nA\nB", "oops\nA\nB", "[{'value' 1},\nA,\nB]"})
  void aBrokenFirstRecordSpoilsNoOther(String form) throws IOException {
    Taken taken = fromFile(write("t", json(form).replace("A", A).replace("B", B)));
    assertThat(taken.streams()).containsExactly("a", "b]");
    assertThat(taken.letters)
        .singleElement()
        .extracting(DeadLetter::source)
        .isEqualTo(folder.resolve("t") + ", line 1");
  }

  @Test
  void aStringOfLineProtocolMaySpanLinesButAnOpenOneSpoilsOnlyItsOwn() throws IOException {
    Taken taken =
        fromFile(write("t", "# dump\nm a=1,s=\"two\nlines\" 1\nm s=\"open 2\nm b=2,s=\"\" 3\n"));
    assertThat(taken.lines())
        .containsExactly(
            "m/a 1970-01-01T00:00:01Z [1.0]",
            "m/b 1970-01-01T00:00:03Z [2.0]",
            "broken line protocol: a string is not closed");
  }

  @Test
  void whereNoRecordHasANameOrATimeTheFileAndItsOrderStandIn() throws IOException {
    Taken taken = fromFile(write("pump.jsonl", json("{'value':1}\n{'value':2}")));
    assertThat(taken.lines())
        .containsExactly("pump 1970-01-01T00:00:00Z [1.0]", "pump 1970-01-01T00:00:01Z [2.0]");
    assertThat(taken.warnings).singleElement().asString().contains("--time-field");
  }

  @Test
  void anIdNamesStreamsOnlyIfItRepeats() throws IOException {
    String records = json("{'id':'%s','ts':1,'t':1}\n").repeat(4);
    assertThat(fromFile(write("t", records.formatted("p", "q", "p", "q"))).streams())
        .containsExactly("p/t", "q/t");
    assertThat(fromFile(write("t", records.formatted("p", "q", "r", "s"))).streams())
        .containsExactly("t");
  }

  @Test
  void likeNamedColumnsOfDifferentFilesAreDifferentStreamsUnlessJoined() throws IOException {
    for (String name : List.of("x/10.csv", "x/2.csv", "y/2.csv", "y/2.txt")) {
      write(name, TABLE);
    }
    assertThat(fromFile(folder).streams())
        .containsExactly("x/2/°C", "x/10/°C", "y/2.csv/°C", "y/2.txt/°C");
    assertThat(fromFile(folder, "join-files=true").streams()).containsExactly("°C");
  }

  @Test
  void filesWithoutTimesFollowEachOther() throws IOException {
    write("1.csv", "a\n1.5\n2\n");
    write("2.csv", "a\n3.5\n");
    assertThat(fromFile(folder, "join-files=true").lines())
        .endsWith("a 1970-01-01T00:00:02Z [3.5]");
    assertThat(fromFile(folder, "table=snapshots").lines())
        .containsExactly(
            "a 1970-01-01T00:00:00Z batch [1.5, 2.0]", "a 1970-01-01T00:00:01Z batch [3.5]");
  }

  @Test
  void aShortFileTakesTheOrderOfDayAndMonthFromThoseBesideIt() throws IOException {
    write("1.csv", "date,a\n01/02/2024,1\n");
    write("2.csv", "date,a\n01/20/2024,1\n");
    assertThat(fromFile(folder).lines()).startsWith("a 2024-01-02T00:00:00Z [1.0]");
  }

  @Test
  void foreignFilesAreLeftOutOfAFolderAndRefusedByName() throws IOException {
    write("data.csv", TABLE);
    write("README.md", "| a | b |\n| 1 | 2 |");
    write(".hidden/t.csv", TABLE);
    write("labels.json", json("{'data.csv':['x']}"));
    Path workbook = write("book.xlsx", "PK\3\4");
    Taken taken = fromFile(folder);
    assertThat(taken.lines()).containsExactly("°C 1970-01-01T00:00:01Z [2.5]");
    assertThat(taken.warnings)
        .hasSize(2)
        .first()
        .asString()
        .contains("book.xlsx", "save its data as CSV");
    assertThatThrownBy(() -> fromFile(workbook))
        .isInstanceOf(RunException.class)
        .hasMessageContaining("Excel");
    assertThatThrownBy(() -> fromFile(folder.resolve("gone")))
        .isInstanceOf(RunException.class)
        .hasMessageContaining("no such file");
  }

  @Test
  void aFileGivesTheSameAgainAfterSerialization() throws IOException {
    InputFile file =
        InputFile.open(
                List.of(write("t.csv", "time,sensor,value\n23:00,a,1\n01:00,a,2\n")),
                Set.of(),
                Taken.settings())
            .get(0);
    Taken first = new Taken();
    Taken second = new Taken();
    file.read(first);
    SerializationUtils.roundtrip(file).read(second);
    assertThat(second.lines()).hasSize(2).isEqualTo(first.lines());
  }
}
