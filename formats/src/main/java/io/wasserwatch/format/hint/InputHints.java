package io.wasserwatch.format.hint;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.format.text.Quote;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Looks at readings for signs that an option is missing, and says which, ready to paste. For one
 * thread.
 */
public final class InputHints {
  private static final int MOST_STREAMS = 20_000;
  private static final int SHOWN = 4;
  private static final Pattern SEPARATOR = Pattern.compile("[/,]");

  /** The streams that must have taken over from others before names count as short-lived. */
  private static final int HANDOVERS = 3;

  private final Map<String, TimeProfile> streams = new HashMap<>();
  private final SortedMap<String, Boolean> skipped = new TreeMap<>();
  private final Set<String> said = new HashSet<>();
  private boolean saidShared;

  /** Takes the times of one stream's readings, as they came. */
  public void add(String stream, long[] times) {
    TimeProfile profile =
        streams.size() < MOST_STREAMS
            ? streams.computeIfAbsent(stream, name -> new TimeProfile())
            : streams.get(stream);
    for (int i = 0; profile != null && i < times.length; i++) {
      profile.add(times[i]);
    }
  }

  /** See {@link Receiver#skipped}. */
  public void skipped(String field, boolean isTruth) {
    skipped.put(field, isTruth);
  }

  /** The hints that have not been given yet. */
  public List<String> take() {
    List<String> lines = new ArrayList<>();
    List<String> shared =
        streams.keySet().stream()
            .filter(name -> requireNonNull(streams.get(name)).repeatsTimes())
            .sorted()
            .toList();
    if (!saidShared && !shared.isEmpty() && skipped.containsValue(false)) {
      saidShared = true;
      lines.add(
          "Several values of "
              + Quote.list(shared)
              + " share each time. If a field tells their sources apart, give one that outlasts a restart: "
              + fields("--stream-field", false));
    }
    if (skipped.containsValue(true)) {
      lines.add(
          "True/false fields are not watched. To watch one as 1 and 0, name it and each other field that is wanted: "
              + fields("--value-field", true));
    }
    shortLivedNames().ifPresent(lines::add);
    lines.removeIf(line -> !said.add(line));
    return lines;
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
    if (lateStarters(streams.values()).count() < HANDOVERS) {
      return Optional.empty();
    }
    Map<List<String>, List<TimeProfile>> families = new HashMap<>();
    for (Map.Entry<String, TimeProfile> stream : streams.entrySet()) {
      String[] parts = SEPARATOR.split(stream.getKey(), 20);
      for (int i = 0; i < parts.length && parts.length > 1; i++) {
        List<String> family = new ArrayList<>(List.of(parts));
        family.set(i, "*");
        family.add(parts[i].substring(0, Math.max(0, parts[i].indexOf('='))));
        families.computeIfAbsent(family, none -> new ArrayList<>()).add(stream.getValue());
      }
    }
    families.values().removeIf(all -> handovers(all) < Math.max(HANDOVERS, all.size() / 3.0));
    return families.keySet().stream()
        .map(family -> family.get(family.size() - 1))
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

  private static long handovers(List<TimeProfile> family) {
    NavigableSet<Long> ends =
        family.stream().map(profile -> profile.last).collect(Collectors.toCollection(TreeSet::new));
    return lateStarters(family)
        .filter(
            one ->
                !ends.subSet(one.first - one.near(), true, one.first + one.near(), true).isEmpty())
        .count();
  }

  /** Those that began well after the first, and have lasted. */
  private static Stream<TimeProfile> lateStarters(Collection<TimeProfile> all) {
    long start = all.stream().mapToLong(profile -> profile.first).min().orElse(0);
    return all.stream()
        .filter(one -> one.first > start + one.near() && one.last > one.first + one.near());
  }
}
