package io.wasserwatch.format.text;

import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A decimal mark, and numbers as spreadsheets write them with it. */
public enum DecimalMark {
  POINT('.', ','),
  COMMA(',', '.');

  private static final int LONGEST = 60;

  private final char mark;

  @SuppressWarnings("ImmutableEnumChecker") // A pattern never changes.
  private final Pattern grouped;

  DecimalMark(char mark, char thousands) {
    this.mark = mark;
    grouped =
        Pattern.compile(
            "[-+]?[1-9]\\d{0,2}(["
                + thousands
                + " '’])\\d{3}(?:\\1\\d{3})*(?:["
                + mark
                + "]\\d*)?");
  }

  /** The cell's number, or NaN. */
  public double parse(String cell) {
    double plain = plain(cell);
    return Double.isNaN(plain)
            && !cell.isEmpty()
            && cell.length() <= LONGEST
            && !Character.isLetter(cell.charAt(0))
        ? dressed(cell)
        : plain;
  }

  private double plain(String cell) {
    if (mark == '.') {
      return Numbers.parse(cell);
    }
    return cell.indexOf('.') < 0 ? Numbers.parse(cell.replace(',', '.')) : Double.NaN;
  }

  /** Reads wide digits, thousands, and the minus of typesetters and of accountants. */
  private double dressed(String cell) {
    String text =
        Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('−', '-').replace('–', '-');
    if (text.startsWith("(") && text.endsWith(")")) {
      text = "-" + text.substring(1, text.length() - 1);
    } else if (text.endsWith("-")) {
      text = "-" + text.substring(0, text.length() - 1);
    }
    Matcher groups = grouped.matcher(text);
    return plain(groups.matches() ? text.replace(groups.group(1), "") : text);
  }

  /** The cell's number with whichever mark reads it, or NaN. */
  public static double either(String cell) {
    double value = POINT.parse(cell);
    return Double.isNaN(value) ? COMMA.parse(cell) : value;
  }
}
