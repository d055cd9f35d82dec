package io.wasserwatch.job.option;

import io.wasserwatch.detect.copy.CopyHash;
import io.wasserwatch.detect.join.MatchRule;
import io.wasserwatch.detect.join.Radius;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.embedding.Embedding;
import io.wasserwatch.embedding.Embeddings;
import io.wasserwatch.error.UsageException;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.option.parser.Values;
import java.time.Duration;
import java.util.Optional;

/** The options of near-duplicate detection. */
public final class MatchOptions {
  public static final Section SECTION = Section.perStream("Near-duplicates");

  /** Stands in under {@code --radius auto}, where nothing is joined. */
  private static final Radius UNUSED = new Radius(0.05, true);

  private static final long USUAL_HORIZON = Duration.ofMinutes(5).toMillis();

  static final Option<Optional<Radius>> RADIUS =
      SECTION.value(
          "radius",
          "DISTANCE",
          "auto",
          MatchOptions::radius,
          "`auto` finds copies of one feed. Or the distance up to which windows match: a share of the smaller spread (`5%`), or a number in the data's units.");

  static final Option<Integer> CONFIRM =
      SECTION.optional(
          "confirm",
          "WINDOWS",
          Values.whole(1, 10_000),
          "The fewest windows in a row that must match. Default: 2, and 1 for curves. Under `--radius auto`, weak evidence needs more, unless this is 1.");

  static final Option<Long> HORIZON =
      SECTION.optional(
          "horizon",
          "DURATION",
          Values::millis,
          "How far apart in time two windows may end and still be compared. Default: the same"
              + " window, and 5m for record and count windows.");

  static final Option<Double> RECALL =
      SECTION.value(
          "recall",
          "CHANCE",
          "0.99",
          MatchOptions::recall,
          "The chance that a close copy shares a hash bucket in one window.");

  static final Option<String> EMBEDDING =
      SECTION.value(
          "embedding",
          "NAME",
          "cells",
          Values::text,
          "How a function becomes a vector for hashing: `cells`, `chebyshev`, `legendre`, `haar`,"
              + " `monte-carlo` or `sobol`.");

  private MatchOptions() {}

  static MatchRule rule(Settings settings, Metric metric, WindowSpec.Unit unit) {
    return new MatchRule(
        metric,
        embedding(settings.get(EMBEDDING), metric),
        settings.get(RADIUS).orElse(UNUSED),
        settings.get(RECALL),
        settings.find(CONFIRM).orElse(unit == WindowSpec.Unit.CURVE ? 1 : 2),
        settings.find(HORIZON).orElse(unit == WindowSpec.Unit.TIME ? 0 : USUAL_HORIZON),
        MuteOptions.mutes(settings));
  }

  static CopyHash hash(Settings settings) {
    return new CopyHash(settings.get(EMBEDDING), settings.get(RECALL));
  }

  private static Embedding<? super UnitFunction> embedding(String word, Metric metric) {
    try {
      return Embeddings.named(word, metric);
    } catch (IllegalArgumentException impossible) {
      throw new UsageException("--embedding " + word + ": " + impossible.getMessage());
    }
  }

  private static Optional<Radius> radius(String text) {
    if (text.equalsIgnoreCase("auto")) {
      return Optional.empty();
    }
    boolean relative = text.endsWith("%");
    double value = Values.number(text.substring(0, text.length() - (relative ? 1 : 0)).strip());
    if (value < 1 / UnitFunction.MAX_MAGNITUDE
        || value > (relative ? 100 : UnitFunction.MAX_MAGNITUDE)) {
      throw new IllegalArgumentException(
          "write auto, a share up to 100%, such as 5%, or a distance above 0");
    }
    return Optional.of(new Radius(relative ? value / 100 : value, relative));
  }

  private static double recall(String text) {
    double recall = Values.number(text);
    if (recall < 0.01 || recall > 0.999999) {
      throw new IllegalArgumentException("write a chance from 0.01 to 0.999999");
    }
    return recall;
  }
}
