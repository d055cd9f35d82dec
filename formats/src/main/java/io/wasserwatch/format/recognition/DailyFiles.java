package io.wasserwatch.format.recognition;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.regex.Pattern;

/**
 * Finds the files that continue each other: they have the same columns, follow each other in time,
 * and their names differ only in a date or a count.
 */
final class DailyFiles {
  /**
   * A date and perhaps a time, also over several folders; or the random part of a writer's names.
   */
  private static final Pattern DATE =
      Pattern.compile(
          "(?<![^/])((month|day|hour)=)?\\d\\d?(?=/)|"
              + "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}|(?<!\\d)("
              + "(19|20)\\d\\d([-_./ T]?((month|day|hour)=)?\\d\\d?){1,5}|\\d\\d?[-_.]\\d\\d?[-_.](\\d\\d){1,2})(?!\\d)");

  /** The last number in the file's own name. */
  private static final Pattern COUNT = Pattern.compile("\\d+(?=[^\\d/]*$)");

  private static final String GAP = "\0";

  /** A file's columns or streams, and from when to when it reaches. */
  record Extent(Set<String> columns, long first, long last) {
    /** Whether the two share more than the one instant at which a logger changes files. */
    boolean overlaps(Extent other) {
      return (first < other.last && other.first < last) || first == other.first;
    }
  }

  private DailyFiles() {}

  /**
   * The labels, with one for all files that continue each other.
   *
   * @param extents gives that of a file by its number; none for one that is never joined
   * @param notes takes a sentence about the first file of each run
   */
  static List<String> labels(
      List<String> labels,
      IntFunction<Optional<Extent>> extents,
      BiConsumer<Integer, String> notes) {
    List<String> joined = new ArrayList<>(labels);
    Set<String> taken = new HashSet<>(labels);
    Set<Integer> done = new HashSet<>();
    Map<Integer, Optional<Extent>> known = new HashMap<>();
    // In pump1-2026-01-01 the count is a pump's, so files that overlap are tried by date alone.
    for (String count : List.of(GAP, "$0")) {
      Map<String, List<Integer>> alike = new TreeMap<>();
      for (int i = 0; i < labels.size(); i++) {
        if (!done.contains(i)) {
          String undated = DATE.matcher(labels.get(i)).replaceAll(GAP);
          alike
              .computeIfAbsent(
                  COUNT.matcher(undated).replaceFirst(count), none -> new ArrayList<>())
              .add(i);
        }
      }
      for (Map.Entry<String, List<Integer>> run : alike.entrySet()) {
        List<Integer> files = run.getValue();
        if (files.size() > 1 && follow(files, i -> known.computeIfAbsent(i, extents::apply))) {
          String shared =
              run.getKey()
                  .replaceAll("[-_. ]*\0[-_. \0]*", "-")
                  .replaceAll("^[-/]+|[-/]+$|-(?=/)", "")
                  .replaceAll("/+", "/");
          String label = taken.add(shared) ? shared : labels.get(files.get(0));
          files.forEach(i -> joined.set(i, label));
          done.addAll(files);
          String others = files.size() == 2 ? "one file" : (files.size() - 1) + " files";
          notes.accept(
              files.get(0), "Joined with " + others + " of the same columns and other times.");
        }
      }
    }
    return joined;
  }

  /** Reads no further than the first file that does not fit. */
  private static boolean follow(List<Integer> files, IntFunction<Optional<Extent>> extents) {
    List<Extent> seen = new ArrayList<>();
    for (int file : files) {
      Extent next = extents.apply(file).orElse(null);
      if (next == null
          || (!seen.isEmpty() && !next.columns().equals(seen.get(0).columns()))
          || seen.stream().anyMatch(next::overlaps)) {
        return false;
      }
      seen.add(next);
    }
    return true;
  }
}
