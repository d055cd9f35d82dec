package io.wasserwatch.format.table;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.SeriesName;
import io.wasserwatch.format.text.Lines;
import io.wasserwatch.format.text.Numbers;
import io.wasserwatch.format.text.TextFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Cuts a row into trimmed cells. A space as the delimiter stands for any run of white space. */
final class CellSplitter {

  private static final String DELIMITERS = ",\t;| ";
  private static final int SAMPLE_LINES = 60;
  private static final int SAMPLE_CHARACTERS = 1_000;
  private static final Pattern GAPS = Pattern.compile("[ \t]+");
  private static final CsvFactory CSV =
      CsvFactory.builder().enable(CsvParser.Feature.TRIM_SPACES).build();

  private final char delimiter;
  private final CsvSchema schema;

  /** In the form that {@code String.split} takes without compiling a pattern. */
  private final String plainDelimiter;

  CellSplitter(char delimiter) {
    this.delimiter = delimiter;
    plainDelimiter = (Character.isLetterOrDigit(delimiter) ? "" : "\\") + delimiter;
    schema = CsvSchema.emptySchema().withColumnSeparator(delimiter);
  }

  /**
   * The delimiter that Excel's {@code sep=} line names, or else the one that leaves the most text
   * in cells that are numbers, times or missing. Counting delimiters would fall for decimal commas.
   */
  static char guess(TextFile file, Numbers numbers) throws IOException {
    List<String> head = file.head();
    String first = head.get(0).replace("\"", "");
    if (first.matches("(?i)sep=.")) {
      return first.charAt(4);
    }
    List<String> sample =
        new ArrayList<>(head.subList(Math.max(1, head.size() - SAMPLE_LINES), head.size()));
    if (sample.stream().anyMatch(CellSplitter::isLoneTime)) {
      List<String> withValues = linesWithValues(file);
      if (!withValues.isEmpty()) {
        sample.removeIf(CellSplitter::isLoneTime);
        sample.addAll(withValues);
      }
    }
    sample.add(head.get(0));
    char best = ',';
    long bestScore = -1;
    for (int i = 0; i < DELIMITERS.length(); i++) {
      long score = new CellSplitter(DELIMITERS.charAt(i)).score(sample, numbers);
      if (score > bestScore) {
        best = DELIMITERS.charAt(i);
        bestScore = score;
      }
    }
    return best;
  }

  /** Some lines that hold more than a time, from below the first that does not. */
  private static List<String> linesWithValues(TextFile file) throws IOException {
    List<String> found = new ArrayList<>();
    try (Lines lines = file.lines()) {
      boolean below = false;
      while (found.size() < SAMPLE_LINES && lines.advance()) {
        String line = lines.text(SAMPLE_CHARACTERS);
        if (isLoneTime(line)) {
          below = true;
        } else if (below && !line.isBlank()) {
          found.add(line);
        }
      }
    }
    return found;
  }

  /** Whether the line is a time with no delimiter, which reads the same with any. */
  private static boolean isLoneTime(String line) {
    return line.chars().noneMatch(c -> c != ' ' && DELIMITERS.indexOf(c) >= 0)
        && CellType.showsTime(line.replace("\"", "").strip());
  }

  /** Among delimiters that leave as much data, the one with more rows of one width wins. */
  private long score(List<String> lines, Numbers numbers) {
    long data = 0;
    Map<Integer, Integer> widths = new HashMap<>(Map.of(0, 0));
    for (String line : lines) {
      List<String> cells = split(line.substring(0, Math.min(line.length(), SAMPLE_CHARACTERS)));
      if (cells != null) {
        widths.merge(cells.size(), 1, Integer::sum);
        // Without its empty cell, "17," would count for more as a number with a decimal comma.
        data +=
            cells.stream()
                .filter(cell -> CellType.of(cell, numbers) != CellType.TEXT)
                .mapToInt(cell -> cell.length() + 1)
                .sum();
      }
    }
    // Dates and titles hold spaces too, so spaces must win clearly.
    return (delimiter == ' ' ? data * 2 / 3 : data) * (lines.size() + 1)
        + Collections.max(widths.values());
  }

  /** The cells, or null if a quote is not closed where its cell ends. */
  @Nullable List<String> split(String row) {
    String text = delimiter == ' ' ? GAPS.matcher(row.strip()).replaceAll(" ") : row;
    // A parser takes longer to set up than a row without quotes takes to cut.
    if (text.indexOf('"') < 0) {
      String[] cells = text.split(plainDelimiter, Limits.COLUMNS + 1);
      Arrays.setAll(cells, i -> SeriesName.trimmed(cells[i]));
      return Arrays.asList(cells);
    }
    List<String> cells = new ArrayList<>();
    try (CsvParser parser = CSV.createParser(text)) {
      parser.setSchema(schema);
      parser.nextToken();
      while (parser.nextToken() == JsonToken.VALUE_STRING && cells.size() <= Limits.COLUMNS) {
        cells.add(SeriesName.trimmed(parser.getText()));
      }
      return cells.size() > Limits.COLUMNS || parser.nextToken() == null ? cells : null;
    } catch (IOException broken) {
      return null;
    }
  }
}
