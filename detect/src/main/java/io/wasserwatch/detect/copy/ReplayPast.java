package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import java.util.List;

/** A stream's replay state together with its past windows, which are yet to be put in buckets. */
public record ReplayPast(ReplayState state, List<Part> windows) {
  /** The end of the last window, or 0. */
  public long lastEnd() {
    return windows.isEmpty() ? 0 : windows.get(windows.size() - 1).span().end();
  }

  /** Each window with the time until which it is kept. */
  public List<HashBucket.Entry> entries(Series series, CopyRule rule) {
    double gap =
        windows.size() < 2
            ? 0
            : (double) (lastEnd() - windows.get(0).span().end()) / (windows.size() - 1);
    long lifetime = rule.lifetime(gap * series.spec().overlap());
    return windows.stream()
        .filter(window -> window.isCurve() == (series.spec().unit() == WindowSpec.Unit.CURVE))
        .map(
            window ->
                new HashBucket.Entry(
                    new Shingle(series, List.of(window), 1, Traits.NONE),
                    window.span().end() + lifetime))
        .toList();
  }
}
