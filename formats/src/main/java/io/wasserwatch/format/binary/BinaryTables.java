package io.wasserwatch.format.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.error.RunException;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.decode.FileDecoder;
import io.wasserwatch.format.decode.FileOrigin;
import io.wasserwatch.format.table.SchemaInference;
import io.wasserwatch.format.table.TableFile;
import io.wasserwatch.format.text.DateOrder;
import io.wasserwatch.format.text.Notes;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.TextFile;
import io.wasserwatch.format.text.Vocabulary;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Parquet files and xlsx workbooks. Each table is written out as CSV to a temporary file, and is
 * then read like any other, with a row's number as its line.
 *
 * @param sheets the tables of a workbook that has several, by name
 */
public record BinaryTables(Map<String, TableFile> sheets) implements FileDecoder {
  /** Compression can hide any amount in a small file. */
  private static final long MOST_CHARACTERS = 16L << 30;

  private static final int LARGEST_RATIO = 2_000;

  /** Takes a table's rows. */
  interface Rows {
    void add(List<String> cells) throws IOException;
  }

  /** Hands a table's rows over. */
  interface Conversion {
    void writeTo(Rows rows) throws IOException;
  }

  /** Takes each table of a file. */
  interface Tables {
    void add(String name, Conversion table) throws IOException;
  }

  public static boolean resembles(byte[] start) {
    return isParquet(start) || new String(start, StandardCharsets.ISO_8859_1).startsWith("PK\3\4");
  }

  private static boolean isParquet(byte[] start) {
    return new String(start, StandardCharsets.ISO_8859_1).startsWith("PAR1");
  }

  /** Throws {@link RunException} if the file is damaged, or holds no table of numbers. */
  public static FileDecoder open(
      TextFile file, InputSettings settings, @Nullable DateOrder dateOrder, Notes notes)
      throws IOException {
    boolean isParquet = isParquet(file.start());
    Map<String, String> partitions = isParquet ? partitionsOf(Path.of(file.path())) : Map.of();
    Map<String, TextFile> texts = texts(file, partitions, notes);
    notes.add(isParquet ? "A Parquet file." : "An xlsx workbook.");
    Map<String, TableFile> usable = new LinkedHashMap<>();
    String complaint = "no rows of numbers";
    for (Map.Entry<String, TextFile> text : texts.entrySet()) {
      try {
        if (!text.getValue().head().isEmpty()) {
          Set<String> keys = partitions.keySet();
          usable.put(
              text.getKey(),
              SchemaInference.of(text.getValue(), '\t', keys, settings, dateOrder, notes));
        }
      } catch (RunException unusable) {
        complaint = String.valueOf(unusable.getMessage());
        notes.warn("Left out the sheet " + Quote.of(text.getKey()) + ": " + complaint + ".");
      }
    }
    if (usable.isEmpty()) {
      throw new RunException(complaint);
    }
    return usable.size() == 1 ? usable.values().iterator().next() : new BinaryTables(usable);
  }

  /** The first table of a Parquet file or a workbook as text; any other file as it is. */
  public static TextFile asText(TextFile file) throws IOException {
    return resembles(file.start())
        ? texts(file, Map.of(), new Notes()).values().stream().findFirst().orElse(file)
        : file;
  }

  private static Map<String, TextFile> texts(
      TextFile file, Map<String, String> partitions, Notes notes) throws IOException {
    Path path = Path.of(file.path());
    boolean isParquet = isParquet(file.start());
    Map<String, TextFile> texts = new LinkedHashMap<>();
    long[] room = {
      Math.min(MOST_CHARACTERS, Math.max(64L << 20, LARGEST_RATIO * Files.size(path)))
    };
    try {
      Tables tables = (name, table) -> texts.put(name, asCsv(table, room));
      if (isParquet) {
        tables.add("", rows -> ParquetTable.copy(path, partitions, rows, notes));
      } else {
        Workbook.read(path, tables);
      }
    } catch (RunException refused) {
      throw refused;
    } catch (IOException | RuntimeException | OutOfMemoryError damaged) {
      String what = isParquet ? "a Parquet file" : "a zip archive, or an Excel workbook";
      String why = Quote.plain(String.valueOf(damaged.getMessage()), 200);
      throw new RunException(
          what + " that cannot be read: " + why + "; save its data as CSV", damaged);
    } catch (LinkageError absent) {
      throw new RunException(
          "this Parquet file or workbook cannot be read here, as on a cluster; save its data as CSV",
          absent);
    }
    return texts;
  }

  /** The values in folders such as {@code device=7}, but for those that divide time. */
  private static Map<String, String> partitionsOf(Path file) {
    Map<String, String> values = new TreeMap<>();
    for (Path folder = file.toAbsolutePath().normalize().getParent();
        folder != null && String.valueOf(folder.getFileName()).matches("\\w+=.+");
        folder = folder.getParent()) {
      String[] sides = folder.getFileName().toString().split("=", 2);
      if (!Vocabulary.mayNameTime(sides[0])
          && !sides[0].matches("(?i)year|month|week|day|hour|ds")) {
        values.put(sides[0], sides[1].replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"));
      }
    }
    values.replaceAll((name, value) -> URLDecoder.decode(value, UTF_8));
    return values;
  }

  private static TextFile asCsv(Conversion table, long[] room) throws IOException {
    Path csv = Files.createTempFile("wasserwatch", ".csv");
    csv.toFile().deleteOnExit();
    try (Writer out =
        new BufferedWriter(new OutputStreamWriter(Files.newOutputStream(csv), UTF_8))) {
      table.writeTo(
          cells -> {
            String line =
                cells.stream()
                    .map(BinaryTables::quoted)
                    .collect(Collectors.joining("\t", "", "\n"));
            room[0] -= line.length();
            if (room[0] < 0) {
              throw new RunException(
                  "it unpacks to more than "
                      + LARGEST_RATIO
                      + " times its size, or 16 GB; split it, or save it as CSV");
            }
            out.write(line);
          });
    }
    return new TextFile(csv.toString(), false, UTF_8.name());
  }

  private static String quoted(String cell) {
    String flat = cell.replace('\t', ' ').replace('\n', ' ').replace('\r', ' ');
    return cell.indexOf('"') < 0 ? flat : '"' + flat.replace("\"", "\"\"") + '"';
  }

  @Override
  public void read(FileOrigin origin, Receiver receiver) throws IOException {
    for (Map.Entry<String, TableFile> sheet : sheets.entrySet()) {
      sheet.getValue().read(origin.inSheet(sheet.getKey()), receiver);
    }
  }
}
