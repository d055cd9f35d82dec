package io.wasserwatch.format.text;

import java.io.Serializable;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A pattern for names: {@code *} is any text, slashes too, and {@code ?} any one character. */
public record Glob(String pattern) implements Serializable {
  /** Composes the pattern's accents, as those of names are. */
  public Glob {
    pattern = Normalizer.normalize(pattern, Normalizer.Form.NFC);
  }

  public boolean matches(String name) {
    return captures(name).isPresent();
  }

  /**
   * The text that each {@code *} stands for, the earlier ones as short as can be; empty if the name
   * does not fit. Takes time in proportion to the two lengths' product at worst.
   */
  public Optional<List<String>> captures(String name) {
    List<String> texts = new ArrayList<>();
    int at = 0;
    int star = -1;
    int from = 0;
    int resume = 0;
    for (int i = 0; i < name.length() || at < pattern.length(); ) {
      char wanted = at < pattern.length() ? pattern.charAt(at) : 0;
      if (wanted == '*') {
        if (star >= 0) {
          texts.add(name.substring(from, resume));
        }
        star = at++;
        from = i;
        resume = i;
      } else if (i == name.length()) {
        return Optional.empty();
      } else if (wanted == '?') {
        at++;
        i = name.offsetByCodePoints(i, 1);
      } else if (at < pattern.length() && wanted == name.charAt(i)) {
        at++;
        i++;
      } else if (star >= 0) {
        at = star + 1;
        i = ++resume;
      } else {
        return Optional.empty();
      }
    }
    if (star >= 0) {
      texts.add(name.substring(from, resume));
    }
    return Optional.of(texts);
  }
}
