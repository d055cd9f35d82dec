package io.wasserwatch.format.hint;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.format.text.Quote;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Looks at readings for signs that an option is missing, and says which, ready to paste. For one
 * thread.
 */
public final class InputHints {
  /** The readings that a hint needs. On a topic it cannot be taken back when more come. */
  public static final int IN_A_FILE = 30;

  public static final int ON_A_TOPIC = 200;

  private static final int MOST_STREAMS = 20_000;
  private static final int SHOWN = 4;

  /** The streams that must have taken over from others before names count as short-lived. */
  private static final int HANDOVERS = 3;

  /** A kind of signal that one flag declares. */
  private record Kind(String flag, Predicate<SignalProfile> fits, String advice) {}

  private static final List<Kind> KINDS =
      List.of(
          new Kind(
              "--rate",
              SignalProfile::isTotal,
              "These only rise, as totals do. To watch their rates: "),
          new Kind(
              "--angle",
              SignalProfile::isAngle,
              "These jump between 0 and 360, as directions do. To watch them on a circle: "),
          new Kind(
              "--on-change",
              SignalProfile::reportsChanges,
              "These seem to report only changes. To weight each value by its time: "));

  private final Predicate<String> isDeclared;
  private final Map<String, SignalProfile> streams = new HashMap<>();
  private final SortedMap<String, Boolean> skipped = new TreeMap<>();
  private final Set<String> said = new HashSet<>();

  /** No hint about its kind is given for a stream that an option has declared. */
  public InputHints(Predicate<String> isDeclared) {
    this.isDeclared = isDeclared;
  }

  /** Takes readings of one stream, as they came. */
  public void add(String stream, long[] times, double[] values) {
    SignalProfile profile =
        streams.size() < MOST_STREAMS
            ? streams.computeIfAbsent(stream, name -> new SignalProfile())
            : streams.get(stream);
    for (int i = 0; profile != null && i < times.length; i++) {
      profile.add(times[i], values[i]);
    }
  }

  /** See {@link Receiver#skipped}. */
  public void skipped(String field, boolean isTruth) {
    skipped.put(field, isTruth);
  }

  /**
   * The hints that have not been given yet, from the streams that have at least so many readings.
   */
  public List<String> take(int fewest) {
    List<String> lines = new ArrayList<>();
    for (Kind kind : KINDS) {
      about(kind.flag(), kind.fits(), fewest)
          .ifPresent(names -> lines.add(kind.advice() + flags(kind.flag(), names)));
    }
    about("--missing", profile -> !Double.isNaN(profile.marker()), fewest)
        .ifPresent(
            names ->
                names.stream()
                    .collect(
                        Collectors.groupingBy(
                            name -> requireNonNull(streams.get(name)).marker(),
                            TreeMap::new,
                            Collectors.toList()))
                    .forEach(
                        (marker, having) -> {
                          String text =
                              BigDecimal.valueOf(marker).stripTrailingZeros().toPlainString();
                          lines.add(
                              text
                                  + " recurs far from all other values of "
                                  + Quote.list(having)
                                  + ". If it marks a failed read: --missing="
                                  + text);
                        }));
    about("--stream-field", SignalProfile::repeatsTimes, Math.min(fewest, 10))
        .filter(any -> skipped.containsValue(false))
        .ifPresent(
            names ->
                lines.add(
                    "Several values of "
                        + Quote.list(names)
                        + " share each time. If a field tells their sources apart, give one that outlasts a restart: "
                        + fields("--stream-field", false)));
    if (skipped.containsValue(true)) {
      lines.add(
          "True/false fields are not watched. To watch one as 1 and 0, name it and each other field that is wanted: "
              + fields("--value-field", true));
    }
    shortLivedNames().ifPresent(lines::add);
    lines.removeIf(line -> !said.add(line));
    return lines;
  }

  private Optional<List<String>> about(String flag, Predicate<SignalProfile> fits, int fewest) {
    List<String> names =
        streams.entrySet().stream()
            .filter(
                one ->
                    one.getValue().count >= fewest
                        && fits.test(one.getValue())
                        && !isDeclared.test(one.getKey())
                        && one.getValue().told.add(flag))
            .map(Map.Entry::getKey)
            .sorted()
            .toList();
    return names.isEmpty() ? Optional.empty() : Optional.of(names);
  }

  /** Names that end alike become one pattern, if it fits no other stream. */
  private String flags(String flag, List<String> names) {
    Map<String, Long> all =
        streams.keySet().stream()
            .collect(Collectors.groupingBy(InputHints::ending, Collectors.counting()));
    Map<String, Long> chosen =
        names.stream().collect(Collectors.groupingBy(InputHints::ending, Collectors.counting()));
    List<String> patterns =
        names.stream()
            .map(
                name ->
                    requireNonNull(chosen.get(ending(name))) > 1
                            && Objects.equals(chosen.get(ending(name)), all.get(ending(name)))
                        ? "*" + ending(name)
                        : name)
            .distinct()
            .toList();
    return patterns.stream()
            .limit(SHOWN)
            .map(pattern -> flag + " " + quoted(pattern))
            .collect(Collectors.joining(" "))
        + (patterns.size() > SHOWN ? ", and " + (patterns.size() - SHOWN) + " more" : "");
  }

  private static String ending(String name) {
    return name.substring(Math.max(0, name.lastIndexOf('/')));
  }

  private String fields(String flag, boolean areTruths) {
    return skipped.keySet().stream()
        .filter(field -> Boolean.valueOf(areTruths).equals(skipped.get(field)))
        .limit(SHOWN)
        .map(field -> flag + " " + quoted(field))
        .collect(Collectors.joining(" or "));
  }

  private static String quoted(String word) {
    return "'" + word.replace("'", "'\\''") + "'";
  }

  /**
   * Streams that begin as others end, under names that differ in one part, as pods do at each
   * release.
   */
  private Optional<String> shortLivedNames() {
    Map<List<String>, List<SignalProfile>> families = new HashMap<>();
    streams.forEach(
        (name, profile) -> {
          String[] parts = name.split("[/,]", 20);
          for (int i = 0; i < parts.length && parts.length > 1; i++) {
            List<String> family = new ArrayList<>(List.of(parts));
            family.set(i, "*");
            family.add(parts[i].substring(0, Math.max(0, parts[i].indexOf('='))));
            families.computeIfAbsent(family, none -> new ArrayList<>()).add(profile);
          }
        });
    return families.entrySet().stream()
        .filter(
            family ->
                handovers(family.getValue()) >= Math.max(HANDOVERS, family.getValue().size() / 3.0))
        .map(family -> family.getKey().get(family.getKey().size() - 1))
        .max(Comparator.naturalOrder())
        .map(
            tag ->
                "Streams end, and others begin at once under like names, so each is learned anew. To keep one name: "
                    + (!tag.isEmpty()
                        ? "--ignore-tag " + quoted(tag)
                        : skipped.containsValue(false)
                            ? fields("--stream-field", false)
                            : "--stream-field with a field that lasts, or --join-files for a logger's files"));
  }

  private static long handovers(List<SignalProfile> family) {
    long start = family.stream().mapToLong(profile -> profile.first).min().orElseThrow();
    NavigableSet<Long> ends =
        family.stream().map(profile -> profile.last).collect(Collectors.toCollection(TreeSet::new));
    return family.stream()
        .filter(
            one -> {
              long near = 3 * one.usualGap();
              return one.first > start + near
                  && one.last > one.first + near
                  && !ends.subSet(one.first - near, true, one.first + near, true).isEmpty();
            })
        .count();
  }
}
