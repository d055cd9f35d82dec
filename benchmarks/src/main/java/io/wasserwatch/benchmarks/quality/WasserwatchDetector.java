package io.wasserwatch.benchmarks.quality;

import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.drift.DriftDetector;
import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.drift.Sensitivity;
import io.wasserwatch.function.Metric;
import io.wasserwatch.window.Series;
import io.wasserwatch.window.WindowSpec;
import io.wasserwatch.window.Windower;
import java.util.ArrayList;
import java.util.List;

/** The product's windower and detector, with its defaults, on one window a minute. */
record WasserwatchDetector(Sensitivity sensitivity) implements Detector {
  private static final long MINUTE = 60_000;
  private static final int ACCEPT_AFTER = 24;

  @Override
  public String title() {
    return "Wasserwatch, " + sensitivity.label();
  }

  @Override
  public List<Episode> episodes(Feed feed) {
    List<Alert> alerts = alerts(feed);
    List<Episode> episodes = new ArrayList<>();
    for (int i = 0; i < alerts.size(); i += 2) {
      int end = i + 1 < alerts.size() ? windowOf(alerts.get(i + 1)) : feed.windows().size();
      episodes.add(new Episode(windowOf(alerts.get(i)), end));
    }
    return episodes;
  }

  List<Alert> alerts(Feed feed) {
    DriftRule rule =
        new DriftRule(
            Metric.wasserstein(2),
            feed.warmUp(),
            0,
            ACCEPT_AFTER,
            0,
            sensitivity,
            0,
            DriftRule.LEARNED);
    Series series = new Series("feed", "", WindowSpec.RECORD);
    Windower windower = Windower.of(series.spec());
    DriftDetector detector = new DriftDetector();
    List<Alert> alerts = new ArrayList<>();
    long time = 0;
    for (double[] samples : feed.windows()) {
      windower.add(time, samples, 0, samples.length);
      time += MINUTE;
      windower.close(time, series, window -> detector.observe(window, rule, alerts::add));
    }
    return alerts;
  }

  private static int windowOf(Alert alert) {
    return Math.toIntExact(alert.time() / MINUTE);
  }
}
