package io.wasserwatch.job.option;

import io.wasserwatch.detect.limit.Direction;
import io.wasserwatch.detect.limit.Limit;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.option.parser.Values;
import java.util.List;
import java.util.stream.Stream;

/** The options with which users say what they know of a stream. */
public final class LimitOptions {
  public static final Section SECTION = Section.perStream("Limits");

  public static final Option<Double> LOWER =
      SECTION.optional(
          "lower-limit",
          "VALUE",
          Values::number,
          "Alert when a stream is under this, or its trend soon will be.");
  public static final Option<Double> UPPER =
      SECTION.optional(
          "upper-limit",
          "VALUE",
          Values::number,
          "Alert when a stream is over this, or its trend soon will be.");
  static final Option<Direction> DIRECTION =
      SECTION.value(
          "direction",
          "WAY",
          "both",
          Values.word(Direction.class),
          "Which way is bad: `up`, `down` or `both`. Drift of the level the other way is `info`.");

  private LimitOptions() {}

  public static List<Limit> limits(Settings settings) {
    List<Limit> limits =
        Stream.concat(
                settings.find(LOWER).map(value -> new Limit(value, false)).stream(),
                settings.find(UPPER).map(value -> new Limit(value, true)).stream())
            .toList();
    if (limits.size() == 2 && limits.get(0).value() > limits.get(1).value()) {
      throw new UsageException(
          "--lower-limit %s is over --upper-limit %s; swap them, or correct one"
              .formatted(settings.text(LOWER).orElseThrow(), settings.text(UPPER).orElseThrow()));
    }
    return limits;
  }
}
