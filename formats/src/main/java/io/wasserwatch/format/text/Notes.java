package io.wasserwatch.format.text;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * What was decided about a file, in short sentences. Warnings are the notes that a run shows too.
 */
public record Notes(List<String> all, List<String> warnings) implements Serializable {
  public Notes() {
    this(new ArrayList<>(), new ArrayList<>());
  }

  public void add(String note) {
    all.add(note);
  }

  public void warn(String note) {
    all.add(note);
    warnings.add(note);
  }
}
