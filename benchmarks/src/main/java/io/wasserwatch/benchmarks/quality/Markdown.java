package io.wasserwatch.benchmarks.quality;

import java.util.Locale;

/** Prints tables, a row as soon as it is known. */
final class Markdown {
  private Markdown() {}

  static void header(String title, String columns) {
    String line = "| detector | " + columns + " |";
    System.out.printf("%n### %s%n%n%s%n%s%n", title, line, line.replaceAll("[^|]+", " --- "));
  }

  static void row(Detector detector, String cells) {
    System.out.println("| " + detector.title() + " | " + cells + " |");
  }

  @SuppressWarnings("AnnotateFormatMethod")
  static String cells(String format, Object... values) {
    return String.format(Locale.ROOT, format, values).replaceAll("NaN%?", "none");
  }
}
