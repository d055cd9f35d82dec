package io.wasserwatch.detect.join;

import java.util.Comparator;

/** The order of stream names, which decides who gets an alert. */
public final class Names {
  /** By code point, like UTF-8 bytes and most languages; Java's own order differs past U+FFFF. */
  public static final Comparator<String> ORDER =
      (a, b) -> {
        int common = Math.min(a.length(), b.length());
        for (int i = 0; i < common; i++) {
          if (a.charAt(i) != b.charAt(i)) {
            return rank(a.charAt(i)) - rank(b.charAt(i));
          }
        }
        return a.length() - b.length();
      };

  private Names() {}

  private static int rank(char unit) {
    return Character.isSurrogate(unit) ? Character.MIN_SUPPLEMENTARY_CODE_POINT + unit : unit;
  }
}
