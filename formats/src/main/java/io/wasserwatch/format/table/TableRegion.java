package io.wasserwatch.format.table;

import io.wasserwatch.error.RunException;
import io.wasserwatch.format.text.Quote;
import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;

/**
 * Where in a file its table is.
 *
 * @param names the columns' names, all different
 * @param units the row of units below them; empty if there is none
 * @param headerLine 0 if the columns have no names of their own
 * @param firstLine the first line of data
 * @param preamble the rows above the data, which come again where files were joined
 */
record TableRegion(
    char delimiter,
    List<String> names,
    List<String> units,
    long headerLine,
    long firstLine,
    Set<List<String>> preamble)
    implements Serializable {

  /** Names the columns that have no name, and numbers those that share one. */
  static List<String> namesOf(List<String> header, int width) {
    Set<String> names = new LinkedHashSet<>();
    Map<String, Integer> uses = new HashMap<>();
    for (int i = 0; i < Math.max(width, header.size()); i++) {
      String given = i < header.size() ? header.get(i).replaceAll("\\s+", " ") : "";
      String base = given.isEmpty() ? unnamed(i) : given;
      String name = base;
      while (!names.add(name)) {
        name = base + " (" + (uses.merge(base, 1, Integer::sum) + 1) + ")";
      }
    }
    return List.copyOf(names);
  }

  /** The column's name and its unit, if it has one. */
  String withUnit(String name) {
    int column = names.indexOf(name);
    return column >= 0 && column < units.size() ? name + " " + units.get(column) : name;
  }

  static String unnamed(int column) {
    return "column " + (column + 1);
  }

  /** The column that an option names, in any letter case or by its number from 1. */
  String find(String field, String flag) {
    for (BiPredicate<String, String> same :
        List.<BiPredicate<String, String>>of(String::equals, String::equalsIgnoreCase)) {
      for (String name : names) {
        if (same.test(name, field.strip())) {
          return name;
        }
      }
    }
    int number = field.matches("\\d{1,6}") ? Integer.parseInt(field) : 0;
    if (number < 1 || number > names.size()) {
      throw new RunException(
          "no column " + Quote.of(field) + " for " + flag + "; choose from " + Quote.list(names));
    }
    return names.get(number - 1);
  }
}
