package io.wasserwatch.detect.join;

import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One window of a stream, and the partners that it is being compared with.
 *
 * @param step the window's {@link Window#step()}
 */
public record ComparisonRequest(Series series, long step, Span span, List<Watched> watched) {
  /**
   * A partner on the {@link WatchList}.
   *
   * @param isNew whether it was not on the list for the window before
   * @param held whether it stays on the list from now on, so that an alert can name it
   */
  public record Watched(String partner, boolean isNew, boolean held) {}

  /**
   * The known comparisons, and one for each other watched partner that has a window within the
   * horizon.
   */
  public List<Comparison> measure(
      List<Comparison> known, Map<String, List<EmbeddedWindow>> byStream, MatchRule rule) {
    List<Comparison> all = new ArrayList<>(known);
    Optional<EmbeddedWindow> own =
        byStream.getOrDefault(series.stream(), List.of()).stream()
            .filter(window -> window.step() == step)
            .findAny();
    for (Watched one : watched) {
      if (known.stream().noneMatch(match -> match.partner().equals(one.partner()))) {
        own.flatMap(
                window ->
                    Comparison.between(
                        window, byStream.getOrDefault(one.partner(), List.of()), rule))
            .ifPresent(all::add);
      }
    }
    return all;
  }

  /** The request of a window that has no partner yet. */
  public static ComparisonRequest of(EmbeddedWindow window) {
    return new ComparisonRequest(window.series(), window.step(), window.span(), List.of());
  }
}
