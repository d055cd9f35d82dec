package io.wasserwatch.job.option;

import io.wasserwatch.format.prometheus.PrometheusNames;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** The rule that gives a stream's device from its name. */
@FunctionalInterface
public interface DeviceNaming {
  /** Null if the stream has no device. */
  @Nullable String deviceOf(String stream);

  static DeviceNaming parse(String text) {
    if (text.equals("auto")) {
      return DeviceNaming::byName;
    }
    if (text.equals("none")) {
      return stream -> null;
    }
    if (text.length() > 1 && text.startsWith("=")) {
      return stream -> text.substring(1);
    }
    Pattern pattern = compile(text);
    return stream -> {
      Matcher found = pattern.matcher(stream);
      String device = found.find() ? found.group(Math.min(1, found.groupCount())) : null;
      return device == null || device.isEmpty() ? null : device;
    };
  }

  /** The name up to its last slash, unless that would be a Prometheus metric. */
  private static @Nullable String byName(String stream) {
    int slash = stream.lastIndexOf('/');
    return PrometheusNames.deviceOf(stream).orElse(slash > 0 ? stream.substring(0, slash) : null);
  }

  private static Pattern compile(String text) {
    try {
      return Pattern.compile(text);
    } catch (PatternSyntaxException wrong) {
      throw new IllegalArgumentException(
          "write auto, none, =NAME, or a regular expression such as '^[^.]+' ("
              + wrong.getDescription()
              + ")",
          wrong);
    }
  }
}
