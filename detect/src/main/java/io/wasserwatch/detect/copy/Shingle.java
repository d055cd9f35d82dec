package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import java.util.List;

/**
 * A stream's latest windows, oldest first. The last {@code run} of them are hashed as one function:
 * the fewest that hold enough distinct values to tell one feed from another. The window before a
 * run of one comes along, as more evidence.
 *
 * @param run 0 if the windows are too plain to be hashed
 */
public record Shingle(Series series, List<Part> parts, @Count int run, Traits traits) {

  public String stream() {
    return series.stream();
  }

  public Part last() {
    return parts.get(parts.size() - 1);
  }

  List<Part> hashed() {
    return parts.subList(parts.size() - run, parts.size());
  }

  /** The same stream's newest window alone, with all its values. */
  public Shingle of(Window window) {
    return new Shingle(series, List.of(Part.of(window)), Math.min(1, run), traits);
  }

  /** Whether this is one of the windows that tile the stream without overlap. */
  public boolean isWhole() {
    return last().step() % series.spec().overlap() == 0;
  }
}
