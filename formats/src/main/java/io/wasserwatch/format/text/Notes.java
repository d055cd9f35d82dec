package io.wasserwatch.format.text;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * What was decided about a file, in short sentences. Warnings are the notes that a run shows too.
 */
public final class Notes implements Serializable {
  private final List<String> all = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  public void add(String note) {
    all.add(note);
  }

  public void warn(String note) {
    all.add(note);
    warnings.add(note);
  }

  public List<String> all() {
    return List.copyOf(all);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
