package io.wasserwatch.cli.run;

import io.wasserwatch.cli.local.JobMetrics;
import io.wasserwatch.cli.terminal.Words;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.joint.DeviceWindows;
import io.wasserwatch.detect.window.AutoWindow;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.job.metric.CounterName;
import io.wasserwatch.job.metric.GaugeName;
import io.wasserwatch.job.option.DriftOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.parser.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/** What a run did, what it could not judge, and which option would change that. */
final class Summary {
  private static final int MOST_DEVICES = 10_000;

  private final JobMetrics metrics;
  private final Settings settings;
  private final Rules rules;
  private final AtomicLong onFewSamples = new AtomicLong();

  /** A sensor of each of the first devices, until one has shown a second. */
  private final Map<String, String> sensorByDevice = new HashMap<>();

  private volatile boolean hasDevice;

  Summary(JobMetrics metrics, Settings settings) {
    this.metrics = metrics;
    this.settings = settings;
    rules = new Rules(settings);
  }

  /** Takes each alert of the run, from any thread. */
  void note(Alert alert) {
    Explanation drift = alert.evidence().explanation();
    if (alert.status() == Alert.Status.FIRING
        && drift != null
        && !drift.current().isCurve()
        && alert.evidence().window().samples() < AutoWindow.READINGS) {
      onFewSamples.incrementAndGet();
    }
  }

  /** Takes a stream of readings, from any thread. */
  synchronized void noteSensor(Series sensor) {
    if (!hasDevice && sensorByDevice.size() < MOST_DEVICES) {
      String device = rules.of(sensor).deviceOf(sensor.stream());
      hasDevice =
          device != null
              && !sensorByDevice
                  .computeIfAbsent(device, first -> sensor.stream())
                  .equals(sensor.stream());
    }
  }

  /** Why a job that starts afresh does not know its windows yet. */
  Optional<String> autoWindow() {
    return rules.any(StreamRules::hasAutoWindow)
        ? Optional.of(
            "A stream of readings gets its window length from its first dozen or so; --window sets one.")
        : Optional.empty();
  }

  /** Why a job that starts afresh is quiet at first. */
  Optional<String> warmUp() {
    return detects(Alert.Type.DRIFT)
        ? Optional.of(
            (settings.has(DriftOptions.LEARN_FROM) ? "Any other stream" : "Each stream")
                + " is learned for "
                + DriftOptions.warmUp(settings)
                + " before it is judged for drift.")
        : Optional.empty();
  }

  String progress() {
    return String.join(
        ", ",
        Words.count(metrics.of(CounterName.RECORDS), "record"),
        Words.count(streams(), "stream"),
        Words.count(metrics.of(CounterName.WINDOWS), "window"),
        Words.count(metrics.of(CounterName.ALERTS), "alert"),
        Words.count(metrics.of(CounterName.DEAD_LETTERS), "dead letter"));
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    boolean drift = detects(Alert.Type.DRIFT);
    lines.add(
        progress()
            + (drift ? ", " + Words.count(warmingUp(), "stream") + " still warming up." : "."));
    long alerts = metrics.of(CounterName.ALERTS);
    if (metrics.of(CounterName.RECORDS) + metrics.of(CounterName.WINDOWS) + alerts == 0) {
      lines.add("No usable record came in this run.");
      return lines;
    }
    if (alerts > 0) {
      lines.add(
          Arrays.stream(Alert.Type.values())
                  .filter(type -> metrics.alerts(type) > 0)
                  .map(type -> Words.number(metrics.alerts(type)) + " " + type.label())
                  .collect(Collectors.joining(", ", "Alerts: ", "; "))
              + Words.number(metrics.of(CounterName.ALERTS_RESOLVED))
              + " resolved.");
    }
    if (drift) {
      aboutDrift(lines, alerts == 0);
    }
    if (detects(Alert.Type.NEAR_DUPLICATE)) {
      aboutMatching(lines, alerts == 0);
    }
    aboutDevices(lines);
    if (detects(Alert.Type.OUTLIER) && metrics.alerts(Alert.Type.OUTLIER) == 0) {
      lines.add(
          "No outlier. Only a stream with three or more peers can become one; 'wasserwatch peers' lists them.");
    }
    if (detects(Alert.Type.SILENT) && alerts == 0) {
      lines.add(
          "No stream fell silent, judged by its usual pace; --silent-after sets a fixed time.");
    }
    mention(lines, CounterName.WINDOWS_SILENCED, "window", "fell in a silence.");
    mention(lines, CounterName.MISSING_VALUES, "missing value", "skipped.");
    mention(lines, CounterName.WINDOWS_SKIPPED, "curve", "of zeros skipped: they have no cosine.");
    mention(
        lines,
        CounterName.STREAMS_RESET,
        "stream",
        "started over, because their options have changed.");
    mention(
        lines, CounterName.STREAMS_RELEARNED, "stream", "began a new baseline, as relearn asks.");
    return lines;
  }

  private void aboutDrift(List<String> lines, boolean quiet) {
    long judged = metrics.of(CounterName.WINDOWS_JUDGED);
    if (quiet && judged > 0) {
      lines.add("No drift in the " + Words.count(judged, "window") + " judged.");
    }
    if (onFewSamples.get() > 0) {
      lines.add(
          Words.count(onFewSamples.get(), "drift alert")
              + " came from fewer than "
              + AutoWindow.READINGS
              + " samples, which raise more false alarms; a longer --window would hold more.");
    }
    if (streams() > 0 && warmingUp() == 0 && metrics.of(CounterName.WINDOWS) == 0) {
      lines.add("No window closed in this run.");
    } else if (warmingUp() > 0 || judged == 0) {
      lines.add(
          (judged == 0
                  ? "Nothing was judged for drift"
                  : Words.count(warmingUp(), "stream") + " could not be judged for drift")
              + ": a stream is learned for "
              + DriftOptions.warmUp(settings)
              + " first. A shorter --window or --warm-up needs less data.");
    }
    if (quiet || 2 * metrics.of(CounterName.WINDOWS_POOLED) > judged) {
      mention(
          lines,
          CounterName.WINDOWS_POOLED,
          "window",
          "had too few samples and joined the next; a longer --window would hold more.");
    }
    if (quiet) {
      mention(
          lines,
          CounterName.SAMPLES_LEFT_OVER,
          "sample",
          "at the end filled no window; a smaller --window would leave fewer.");
    }
  }

  private void aboutDevices(List<String> lines) {
    if (!detects(Alert.Type.JOINT)) {
      if (detects(Alert.Type.DRIFT) && hasDevice) {
        lines.add(
            "Some streams share a device. --detect drift,joint also watches how a device's sensors move together.");
      }
      return;
    }
    long windows = metrics.of(CounterName.DEVICE_WINDOWS);
    long judged = metrics.of(CounterName.DEVICE_WINDOWS_JUDGED);
    if (windows == 0) {
      lines.add(
          "No device had a window. A stream of readings belongs to the device that is its name up to the last '/'; --device gives another rule.");
    } else if (judged == 0) {
      lines.add(
          "No device was judged for joint drift: it needs two sensors that vary, and is learned for "
              + DriftOptions.warmUp(settings)
              + " first.");
    } else if (metrics.alerts(Alert.Type.JOINT) == 0) {
      lines.add("No joint drift in the " + Words.count(judged, "window") + " of devices judged.");
    }
    mention(
        lines,
        CounterName.DEVICE_READINGS_OVER_LIMIT,
        "reading",
        "missed joint drift, which takes "
            + DeviceWindows.MOST_SENSORS
            + " sensors to a device; --device can split one.");
    mention(
        lines,
        CounterName.DEVICE_READINGS_LATE,
        "reading",
        "came after the rest of their device's row; a longer --lateness would wait.");
  }

  private void aboutMatching(List<String> lines, boolean quiet) {
    long plain = metrics.of(CounterName.WINDOWS_TOO_PLAIN);
    long compared =
        metrics.of(CounterName.WINDOWS)
            - plain
            - metrics.of(CounterName.WINDOWS_OUT_OF_STEP)
            - metrics.of(CounterName.WINDOWS_SILENCED)
            - metrics.of(CounterName.WINDOWS_SKIPPED);
    if (quiet && streams() == 1) {
      lines.add("One stream alone has no near-duplicate.");
    } else if (quiet) {
      if (compared > 0) {
        lines.add(
            "No near-duplicate among "
                + Words.count(compared, "window")
                + ". A larger --radius or --horizon, or --confirm 1, would match more; 'wasserwatch compare' shows the closest streams.");
      }
      mention(
          lines,
          CounterName.WINDOWS_TOO_PLAIN,
          "window",
          "had too few distinct values to match; a longer --window, or a --radius in the data's units, would compare them.");
    }
    mention(
        lines,
        CounterName.WINDOWS_OUT_OF_STEP,
        "window",
        "missed matching, as their stream lags or leads the others; a longer --lateness would wait for it.");
  }

  private void mention(List<String> lines, CounterName count, String noun, String rest) {
    if (metrics.of(count) > 0) {
      lines.add(Words.count(metrics.of(count), noun) + " " + rest);
    }
  }

  private boolean detects(Alert.Type type) {
    return rules.any(own -> own.detects(type));
  }

  private long streams() {
    return metrics.of(GaugeName.STREAMS).sum();
  }

  private long warmingUp() {
    return metrics.of(GaugeName.STREAMS_WARMING_UP).sum();
  }
}
