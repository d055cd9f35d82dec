package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.detect.window.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What differs between a window and its baseline, as fields and as a sentence in the data's units.
 */
record Change(
    List<Explanation.Aspect> aspects, Explanation.@Nullable Stretch where, String sentence) {
  static final Change NONE = new Change(List.of(), null, "back to normal");

  /** A part of the change is named when it is at least this share of the whole. */
  private static final double NOTABLE = 0.35;

  /** The share of the samples in each tail: two of a dozen. */
  private static final double TAIL = 0.15;

  /** A change is said to lie where this share of its square does. */
  private static final double MOST = 0.85;

  static Change stuck(Barycentre before, Barycentre now) {
    double precision = before.spread() / 100;
    if (now.spread() > precision) {
      return new Change(
          List.of(Explanation.Aspect.STUCK),
          null,
          "stuck: it sends the same values again and again");
    }
    return new Change(
        List.of(Explanation.Aspect.STUCK),
        null,
        "stuck at %s; normally the level is %s and the spread %s"
            .formatted(
                Figures.resolving(now.level(), precision),
                Figures.resolving(before.level(), before.spread()),
                Figures.of(before.spread())));
  }

  /** W2² is the sum of the squared changes of level, of spread and of shape. The largest leads. */
  static Change ofDistribution(Barycentre before, Barycentre now) {
    double squared = now.squaredGap(before, 0, 1);
    if (now.squaredGap(before, TAIL, 1 - TAIL) < (1 - MOST) * squared) {
      return ofTails(before, now);
    }
    double total = Math.sqrt(squared);
    double shift = Math.abs(now.level() - before.level());
    double widening = Math.abs(now.spread() - before.spread());
    double reshaping = Math.sqrt(Math.max(0, squared - shift * shift - widening * widening));
    List<Part> parts = new ArrayList<>();
    parts.add(
        shift > NOTABLE * total
            ? new Part(
                Explanation.Aspect.LEVEL, shift, moved("level", "", before.level(), now.level()))
            : new Part(null, 0, "level unchanged"));
    parts.add(
        widening > NOTABLE * Math.min(total, Math.max(before.spread(), now.spread()))
            ? new Part(
                Explanation.Aspect.SPREAD,
                widening,
                moved("spread", "", before.spread(), now.spread()))
            : new Part(null, 0, "spread unchanged"));
    if (reshaping > Math.max(shift, widening)) {
      parts.add(
          new Part(
              Explanation.Aspect.SHAPE,
              reshaping,
              "shape changed: " + largestMove(before, now, 0, 1)));
    }
    return of(parts);
  }

  private static Change ofTails(Barycentre before, Barycentre now) {
    double upper = now.squaredGap(before, 1 - TAIL, 1);
    double lower = now.squaredGap(before, 0, TAIL);
    List<Part> parts = new ArrayList<>();
    if (upper > NOTABLE * lower) {
      parts.add(
          new Part(
              Explanation.Aspect.UPPER_TAIL,
              upper,
              "upper tail: " + largestMove(before, now, 1 - TAIL, 1)));
    }
    if (lower > NOTABLE * upper) {
      parts.add(
          new Part(
              Explanation.Aspect.LOWER_TAIL,
              lower,
              "lower tail: " + largestMove(before, now, 0, TAIL)));
    }
    boolean medianMoved =
        Math.abs(now.at(0.5) - before.at(0.5)) > (before.at(0.75) - before.at(0.25)) / 2;
    parts.add(
        medianMoved
            ? new Part(
                Explanation.Aspect.LEVEL, 0, moved("the median", "", before.at(0.5), now.at(0.5)))
            : new Part(null, 0, "median unchanged"));
    return of(parts);
  }

  /** One clause of a sentence. It has no aspect if it says what did not change. */
  private record Part(Explanation.@Nullable Aspect aspect, double size, String clause) {}

  private static Change of(List<Part> parts) {
    return new Change(
        parts.stream().map(Part::aspect).filter(Objects::nonNull).toList(),
        null,
        String.join(
            "; ",
            parts.stream()
                .sorted(Comparator.comparingDouble(Part::size).reversed())
                .map(Part::clause)
                .toList()));
  }

  /** The views hold the roots of the steps. */
  static Change ofSteps(QuantileVector before, QuantileVector now) {
    return new Change(
        List.of(Explanation.Aspect.STEPS),
        null,
        moved("the mean step between readings", "", meanSquare(before), meanSquare(now)));
  }

  private static double meanSquare(QuantileVector view) {
    return view.level() * view.level() + view.spread() * view.spread();
  }

  static Change ofProfile(QuantileVector before, QuantileVector now, Span window) {
    int worst = 0;
    double squares = 0;
    for (int slot = 0; slot < now.size(); slot++) {
      double gap = now.value(slot) - before.value(slot);
      squares += gap * gap / now.size();
      worst = Math.abs(gap) > Math.abs(now.value(worst) - before.value(worst)) ? slot : worst;
    }
    long time = window.start() + (window.end() - window.start()) * worst / now.size();
    String most =
        moved("at " + TimePhrases.moment(time) + " it", "", before.value(worst), now.value(worst));
    double shift = now.level() - before.level();
    return shift * shift > squares / 2
        ? new Change(
            List.of(Explanation.Aspect.LEVEL),
            null,
            moved("level", "", before.level(), now.level()) + "; " + most)
        : new Change(List.of(Explanation.Aspect.SHAPE), null, "daily pattern changed: " + most);
  }

  static Change ofLength(double before, long now) {
    String sentence =
        String.format(
            Locale.ROOT,
            "the curve is %s %s (%d → %d points)",
            Figures.percent(Math.abs((double) now - before) / before),
            (double) now > before ? "longer" : "shorter",
            Math.round(before),
            now);
    return new Change(List.of(Explanation.Aspect.LENGTH), null, sentence);
  }

  static Change ofCurve(Barycentre before, Barycentre now) {
    double shift = now.level() - before.level();
    Explanation.Stretch where = now.stretchOfGap(before, MOST);
    if (shift * shift > MOST * now.squaredGap(before, 0, 1)) {
      return new Change(
          List.of(Explanation.Aspect.LEVEL),
          where,
          moved("the whole curve", "mean ", before.level(), now.level()));
    }
    return new Change(
        List.of(Explanation.Aspect.SHAPE),
        where,
        String.format(
            Locale.ROOT,
            "curve changed between %d%% and %d%% of its length; at %d%% %s",
            Math.round(100 * where.from()),
            Math.round(100 * where.to()),
            Math.round(100 * where.peak()),
            moved("it", "", before.at(where.peak()), now.at(where.peak()))));
  }

  /** How the percentile moved that adds most to the distance, among those between two places. */
  private static String largestMove(Barycentre before, Barycentre now, double from, double to) {
    double place = now.placeOfLargestGap(before, from, to);
    int percent = (int) Math.round(100 * place);
    String name =
        switch (percent) {
          case 0 -> "the lowest values";
          case 2, 82 -> "the " + percent + "nd percentile";
          case 73 -> "the 73rd percentile"; // No other cell needs more than "th".

          case 100 -> "the highest values";
          default -> "the " + percent + "th percentile";
        };
    return moved(name, "", before.at(place), now.at(place));
  }

  private static String moved(String subject, String measure, double from, double to) {
    double change = Math.abs(to - from);
    return "%s %s by %s (%s%s → %s)"
        .formatted(
            subject,
            to > from ? "rose" : "fell",
            Figures.resolving(change, change),
            measure,
            Figures.resolving(from, change),
            Figures.resolving(to, change));
  }
}
