package io.wasserwatch.detect.join;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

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

  /** The windows by stream, and each stream's by step. */
  static List<EmbeddedWindow> sorted(List<EmbeddedWindow> windows) {
    // The names are fetched once: reaching each through its window costs more than comparing it.
    record Named(String name, EmbeddedWindow window) {}
    Named[] named = new Named[windows.size()];
    Arrays.setAll(named, i -> new Named(windows.get(i).stream(), windows.get(i)));
    Arrays.sort(
        named,
        (a, b) -> {
          int order = ORDER.compare(a.name(), b.name());
          return order != 0 ? order : Long.compare(a.window().step(), b.window().step());
        });
    return Arrays.stream(named).map(Named::window).toList();
  }

  private static int rank(char unit) {
    return Character.isSurrogate(unit) ? Character.MIN_SUPPLEMENTARY_CODE_POINT + unit : unit;
  }
}
