package io.wasserwatch.format.decode;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/** What the records of one file or topic have shown of their fields, by path. */
public final class FieldHistory implements Serializable {
  private static final int MOST_FIELDS = 10_000;
  private static final int LONGEST_PATH = 200;

  /**
   * For each field that held a number: the records that named a source, less those that did not.
   */
  private final Map<String, Long> balance = new HashMap<>();

  public FieldHistory copy() {
    FieldHistory copy = new FieldHistory();
    copy.balance.putAll(balance);
    return copy;
  }

  public void addNumber(String path, boolean hasSource) {
    if (path.length() <= LONGEST_PATH && (balance.size() < MOST_FIELDS || heldNumbers(path))) {
      balance.merge(path, hasSource ? 1L : -1L, Long::sum);
    }
  }

  public boolean heldNumbers(String path) {
    return balance.containsKey(path);
  }

  public boolean usuallyHasSource(String path) {
    return balance.getOrDefault(path, 0L) > 0;
  }

  /** Whether some field's stream is named by where its records were found. */
  public boolean lacksSources() {
    return balance.values().stream().anyMatch(count -> count < 0);
  }
}
