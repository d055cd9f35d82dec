package io.wasserwatch.format.prometheus;

import io.wasserwatch.format.decode.SeriesName;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the names of Prometheus series, which are {@code metric/label=value,label=value}. */
public final class PrometheusNames {
  /** A slash in the last value would begin a field of line protocol, unless the value is a path. */
  private static final Pattern SERIES =
      Pattern.compile(
          "[^/=]+/((?:[^/=,]+=[^,]*,)*+[^/=,]+=(?:[^/]*|/.*?))(?:" + SeriesName.RATE_SUFFIX + ")?");

  /** The labels that name a device, the most specific first. */
  private static final List<String> DEVICES =
      List.of("pod=", "instance=", "service=", "host=", "job=");

  private PrometheusNames() {}

  /** The label that names the series' device, or else all of its labels. Empty for other names. */
  public static Optional<String> deviceOf(String stream) {
    Matcher series = stream.indexOf('=') < 0 ? null : SERIES.matcher(stream);
    if (series == null || !series.matches()) {
      return Optional.empty();
    }
    List<String> labels = List.of(series.group(1).split(","));
    return DEVICES.stream()
        .flatMap(key -> labels.stream().filter(label -> label.startsWith(key)))
        .findFirst()
        .or(() -> Optional.of(series.group(1)));
  }
}
