package io.wasserwatch.benchmarks.quality;

import io.wasserwatch.detect.drift.DriftDetector;
import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.drift.DriftState;
import io.wasserwatch.detect.drift.KnownFaultIndex;
import io.wasserwatch.detect.drift.Sensitivity;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.detect.window.Windower;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Settings;
import java.util.ArrayList;
import java.util.List;

/** The product's windower and detector, with its defaults but for sensitivity and warm-up. */
record WasserwatchDetector(Sensitivity sensitivity) implements Detector {
  static final DriftRule DEFAULTS =
      new Rules(Settings.DEFAULTS).of("", "").drift(new Series("", "", WindowSpec.RECORD));

  @Override
  public String title() {
    return "Wasserwatch, " + sensitivity.label();
  }

  @Override
  public List<AlertRows> episodes(SampleStream stream) {
    List<AlertRows> episodes = new ArrayList<>();
    for (Alert alert : alerts(stream)) {
      int row = stream.lastRowOf(alert.time());
      if (alert.status() == Alert.Status.FIRING) {
        boolean pages = alert.rating().severity() != Alert.Severity.INFO;
        episodes.add(new AlertRows(row, stream.rows(), pages));
      } else {
        AlertRows.endLast(episodes, row);
      }
    }
    return episodes;
  }

  List<Alert> alerts(SampleStream stream) {
    DriftRule rule =
        new DriftRule(
            DEFAULTS.metric(),
            stream.warmUp(),
            DEFAULTS.warmUpMillis(),
            DEFAULTS.acceptAfter(),
            DEFAULTS.acceptAfterMillis(),
            sensitivity,
            DEFAULTS.minChange(),
            DEFAULTS.threshold(),
            DEFAULTS.direction());
    Series series = new Series("stream", "", stream.spec());
    Windower windower = Windower.of(series.spec());

    List<Alert> alerts = new ArrayList<>();
    DriftDetector detector = new DriftDetector(rule, new KnownFaultIndex(), alerts::add, null);
    DriftState state = new DriftState();
    for (int row = 0; row < stream.rows(); row++) {
      double[] samples = stream.samples().apply(row);
      windower.add(stream.time().applyAsLong(row), samples, 0, samples.length);
      long next = row + 1 < stream.rows() ? stream.time().applyAsLong(row + 1) : Windower.NEVER;
      windower.close(next, series, window -> detector.observe(state, window));
    }
    return alerts;
  }
}
