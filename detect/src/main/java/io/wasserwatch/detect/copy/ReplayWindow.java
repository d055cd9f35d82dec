package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.join.Surprisal;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.hash.Seeds;
import java.util.List;

/**
 * A window on its way to its hash buckets.
 *
 * @param surprisal see {@link Surprisal}; a window with none is not hashed
 * @param lifetime for how long after its end it is remembered
 * @param isQuery whether its own original is looked for. Of overlapping windows, only whole ones
 *     are queries, so a repeat is found at any lag that the slide divides
 */
public record ReplayWindow(
    Series series, Fingerprint fingerprint, double surprisal, long lifetime, boolean isQuery) {
  public static ReplayWindow of(Window window, double windowMillis, ReplayRule rule) {
    return new ReplayWindow(
        window.series(),
        Fingerprint.of(window, rule.metric().normalize(window.function())),
        Surprisal.of(window.function()),
        rule.lifetime(windowMillis),
        window.isWhole());
  }

  /** The keys of its buckets, among the windows that it may be compared with. */
  public List<String> keys(ReplayRule rule) {
    if (surprisal == 0) {
      return List.of();
    }
    long kind =
        Seeds.mix(
            Seeds.mix(
                Seeds.mix(series.spec().length(), series.spec().unit().name()), series.group()),
            rule.metric().toString());
    return fingerprint.buckets(!rule.metric().isWasserstein()).stream()
        .map(bucket -> Long.toHexString(Seeds.mix(kind, bucket)))
        .toList();
  }
}
