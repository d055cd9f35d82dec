package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import java.util.ArrayList;
import java.util.List;

/** What one stream must remember to make a {@link Shingle} of its next window. */
public final class RecentWindows {
  /** With fewer distinct values, windows of different sensors are often the same. */
  private static final int ENOUGH_VARIETY = 9;

  private static final int LONGEST_RUN = 8;

  /** The latest whole windows, oldest first, as far back as the next run may reach. */
  final List<Part> parts = new ArrayList<>(2);

  Traits traits = Traits.NONE;

  /**
   * Takes the stream's next window. One that overlaps the whole ones makes a run alone, or none.
   */
  public Shingle next(Window window) {
    Part full = Part.of(window);
    Part part = full.compact();
    Series series = window.series();
    if (!window.isWhole()) {
      return new Shingle(series, List.of(part), part.variety() >= ENOUGH_VARIETY ? 1 : 0, traits);
    }
    Part before = parts.isEmpty() ? null : parts.get(parts.size() - 1);
    traits = traits.after(part.isCurve() ? part : full, before);
    if (before != null && before.step() + series.spec().overlap() != part.step()) {
      parts.clear();
    }
    parts.add(part);
    int run = 0;
    int variety = 0;
    while (run < parts.size() && variety < ENOUGH_VARIETY) {
      variety += parts.get(parts.size() - ++run).variety();
    }
    boolean isHashed = variety >= ENOUGH_VARIETY && part.variety() > 0;
    Shingle shingle =
        new Shingle(
            series,
            List.copyOf(latest(isHashed ? Math.max(2, run) : 1)),
            isHashed ? run : 0,
            traits);
    parts.subList(0, parts.size() - Math.min(run, LONGEST_RUN - 1)).clear();
    return shingle;
  }

  private List<Part> latest(int most) {
    return parts.subList(Math.max(0, parts.size() - most), parts.size());
  }
}
