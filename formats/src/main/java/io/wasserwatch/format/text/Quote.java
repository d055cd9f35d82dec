package io.wasserwatch.format.text;

import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;

/** Puts users' text into a message of one line. */
public final class Quote {
  private static final int LONGEST = 60;
  private static final int LISTED = 12;

  private Quote() {}

  /** The text in quotes, cut short, without control characters. */
  public static String of(String text) {
    return "'" + plain(text, LONGEST) + "'";
  }

  /** The first few texts in quotes, and the number of the rest. */
  public static String list(Collection<String> texts) {
    return list(texts, LISTED, texts.size());
  }

  /** At most so many texts in quotes, and how many more there are of all. */
  public static String list(Collection<String> texts, int most, long all) {
    String shown = texts.stream().limit(most).map(Quote::of).collect(Collectors.joining(", "));
    return all > most ? shown + String.format(Locale.ROOT, " and %,d more", all - most) : shown;
  }

  /** At most so many characters of the text, without control characters. */
  public static String plain(String text, int most) {
    StringBuilder shown = new StringBuilder();
    text.codePoints()
        .limit(most)
        .map(c -> Character.isISOControl(c) ? ' ' : c)
        .map(c -> Character.getType(c) == Character.SURROGATE ? '?' : c)
        .forEach(shown::appendCodePoint);
    return shown.length() < text.length() ? shown + "…" : shown.toString();
  }
}
