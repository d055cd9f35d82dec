package io.wasserwatch.job.option;

import io.wasserwatch.detect.join.Mutes;
import io.wasserwatch.format.text.Glob;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/** The option that mutes pairs. A pair has two streams, so neither's settings can override it. */
public final class MuteOptions {
  public static final Section SECTION = Section.of("Redundant streams");

  public static final Option<List<Glob>> MUTE =
      SECTION.repeatable(
          "mute",
          "PATTERN",
          MuteOptions::patterns,
          "Streams that are alike on purpose: any two that fit `spare-*`, or pairs such as `*/primary,*/backup`.");

  private MuteOptions() {}

  static Mutes mutes(Settings settings) {
    List<Mutes.NamePattern> sets = new ArrayList<>();
    List<Mutes.Pair> pairs = new ArrayList<>();
    for (List<Glob> globs : settings.all(MUTE)) {
      if (globs.size() == 1) {
        sets.add(globs.get(0)::captures);
      } else {
        pairs.add(new Mutes.Pair(globs.get(0)::captures, globs.get(1)::captures));
      }
    }
    return new Mutes(sets, pairs);
  }

  private static List<Glob> patterns(String text) {
    List<String> sides = Arrays.stream(text.split(",", -1)).map(String::strip).toList();
    if (sides.size() > 2 || sides.contains("")) {
      throw new IllegalArgumentException(
          "write one pattern, or two with a comma between; ? stands for a comma in a name");
    }
    if (sides.size() == 1 && !text.contains("*") && !text.contains("?")) {
      throw new IllegalArgumentException(
          "one name is no pair; write a pattern with *, or two names with a comma between");
    }
    LongStream stars = sides.stream().mapToLong(side -> side.chars().filter(c -> c == '*').count());
    if (stars.filter(count -> count > 0).distinct().count() > 1) {
      throw new IllegalArgumentException("both patterns need the same number of *, or one none");
    }
    return sides.stream().map(Glob::new).toList();
  }
}
