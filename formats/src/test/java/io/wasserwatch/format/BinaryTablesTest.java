package io.wasserwatch.format;

import static io.wasserwatch.format.Taken.at;
import static io.wasserwatch.format.Taken.fromFile;
import static io.wasserwatch.format.Taken.rows;
import static org.assertj.core.api.Assertions.assertThat;

import blue.strategic.parquet.Dehydrator;
import blue.strategic.parquet.ParquetWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BinaryTablesTest {
  @TempDir Path folder;

  /** The least that is a workbook: it has no styles and no shared strings. */
  private Path workbook(String rows) throws IOException {
    Path path = folder.resolve("book.xlsx");
    String relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    Map<String, String> parts =
        Map.of(
            "[Content_Types].xml",
            "<Types><Override PartName='/xl/workbook.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml'/></Types>",
            "xl/workbook.xml",
            "<workbook xmlns:r='"
                + relations
                + "'><sheets><sheet name='a' sheetId='1' r:id='s'/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
            "<Relationships><Relationship Id='s' Target='sheet.xml'/></Relationships>",
            "xl/sheet.xml",
            "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(path))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        out.putNextEntry(new ZipEntry(part.getKey()));
        out.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return path;
  }

  @Test
  void aWorkbookMayHaveIsoDatesNoStylesAndEmptyRowsToItsEnd() throws IOException {
    Path path =
        workbook(
            "<row r='1'><c r='A1' t='str'><v>time</v></c><c r='B1' t='str'><v>flow</v></c></row>"
                + rows(
                    5,
                    i ->
                        "<row r='%1$d'><c r='A%1$d' t='d'><v>%2$s</v></c><c r='B%1$d'><v>2.5</v></c></row>"
                            .formatted(i + 2, at(i)))
                + rows(
                    1_000, i -> "<row r='%1$d'><c r='XFD%1$d'/></row>".formatted(1_047_577 + i)));
    assertThat(fromFile(path).lines()).hasSize(5).startsWith("flow " + at(0) + " [2.5]");
  }

  private Path parquet(String name, String columns, Dehydrator<Integer> cells) throws IOException {
    Path path = folder.resolve(name);
    Files.createDirectories(path.getParent());
    try (ParquetWriter<Integer> writer =
        ParquetWriter.writeFile(
            MessageTypeParser.parseMessageType(
                "message m { required int64 time; " + columns + " }"),
            path.toFile(),
            (i, to) -> {
              to.write("time", 1_700_000_040L + 60 * i);
              cells.dehydrate(i, to);
            })) {
      for (int i = 0; i < 6; i++) {
        writer.write(i);
      }
    }
    return path;
  }

  @Test
  void aFoldersValueIsAColumn() throws IOException {
    for (String device : List.of("7", "8")) {
      parquet(
          "date=2023-11-14/device=" + device + "/part-0.parquet",
          "required binary sensor (STRING); required double value;",
          (i, to) -> {
            to.write("sensor", "heat");
            to.write("value", 1.5);
          });
    }
    assertThat(fromFile(folder).streams()).containsExactly("7/heat", "8/heat");
  }

  @Test
  void aListOfNumbersIsABatchAndOtherListsAreNamed() throws IOException {
    Taken taken =
        fromFile(
            parquet(
                "t.parquet",
                "repeated double wave; repeated binary words (STRING);",
                (i, to) -> to.write("wave", i + 0.5)));
    assertThat(taken.lines()).hasSize(6).startsWith("wave " + at(0) + " batch [0.5]");
    assertThat(taken.warnings).singleElement().asString().contains("'words'");
  }

  @Test
  void aLogicalTypeFromTheFutureIsReadAsItsPlainType() throws IOException {
    Path path =
        parquet(
            "t.parquet",
            "required binary note (STRING); required double v;",
            (i, to) -> {
              to.write("note", "x");
              to.write("v", 1.5);
            });
    // In Thrift's compact form, field 1 of the union becomes field 9, which no type has.
    String bytes = Files.readString(path, StandardCharsets.ISO_8859_1);
    assertThat(bytes).contains("L\34\0\0");
    Files.writeString(path, bytes.replace("L\34\0\0", "L\234\0\0"), StandardCharsets.ISO_8859_1);
    assertThat(fromFile(path).lines()).hasSize(6).startsWith("v " + at(0) + " [1.5]");
  }
}
