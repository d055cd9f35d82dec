package io.wasserwatch.cli.console;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Patterns that fit some streams of a fleet and no other. A command takes one pattern. */
final class StreamPatterns {
  /** With more patterns than this, names are cut anywhere and not only after a slash. */
  private static final int FEW = 100;

  private StreamPatterns() {}

  static List<String> fitting(Set<String> wanted, Collection<String> fleet) {
    NavigableSet<String> others = new TreeSet<>(fleet);
    others.removeAll(wanted);
    List<String> byDevice = byPrefix(wanted, others, last -> last == '/');
    return byDevice.size() <= FEW
        ? byDevice
        : byPrefix(wanted, others, last -> !Character.isHighSurrogate((char) last));
  }

  /** Names that share a prefix which no other stream has become that prefix and a star. */
  private static List<String> byPrefix(
      Set<String> wanted, NavigableSet<String> others, IntPredicate mayEndWith) {
    Map<String, List<String>> byPattern = new TreeMap<>();
    for (String name : wanted) {
      String pattern =
          IntStream.rangeClosed(1, name.length())
              .filter(length -> mayEndWith.test(name.charAt(length - 1)))
              .mapToObj(length -> name.substring(0, length))
              .filter(prefix -> !requireNonNullElse(others.ceiling(prefix), "").startsWith(prefix))
              .map(prefix -> literal(prefix) + "*")
              .findFirst()
              .orElseGet(() -> literal(name));
      byPattern.computeIfAbsent(pattern, any -> new ArrayList<>()).add(name);
    }
    return byPattern.entrySet().stream()
        .map(each -> each.getValue().size() == 1 ? literal(each.getValue().get(0)) : each.getKey())
        .toList();
  }

  /** A pattern has no way to name a star, so any one character stands for it. */
  private static String literal(String name) {
    return name.replace('*', '?');
  }
}
