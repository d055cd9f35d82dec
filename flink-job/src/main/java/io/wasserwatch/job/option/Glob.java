package io.wasserwatch.job.option;

import java.io.Serializable;

/** A pattern for names: {@code *} is any text, slashes too, and {@code ?} any one character. */
public record Glob(String pattern) implements Serializable {
  /** Takes time in proportion to the two lengths' product at worst, whatever the pattern. */
  public boolean matches(String name) {
    int at = 0;
    int star = -1;
    int resume = 0;
    for (int i = 0; i < name.length(); ) {
      char wanted = at < pattern.length() ? pattern.charAt(at) : 0;
      if (wanted == '*') {
        star = at++;
        resume = i;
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
        return false;
      }
    }
    return pattern.substring(at).chars().allMatch(c -> c == '*');
  }
}
