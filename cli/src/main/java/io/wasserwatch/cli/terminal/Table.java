package io.wasserwatch.cli.terminal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Rows of text in aligned columns. */
public final class Table {
  /** A longer cell shifts its own row, and no other. */
  private static final int WIDEST = 60;

  private final List<List<String>> rows = new ArrayList<>();

  public Table(String... header) {
    add(header);
  }

  public void add(String... cells) {
    rows.add(Arrays.stream(cells).map(Terminal::plain).toList());
  }

  public void print(Consumer<String> lines) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, i -> Math.max(widths[i], Math.min(WIDEST, row.get(i).length())));
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append(row.get(i))
            .append(" ".repeat(2 + Math.max(0, widths[i] - row.get(i).length())));
      }
      lines.accept(line.toString().stripTrailing());
    }
  }
}
