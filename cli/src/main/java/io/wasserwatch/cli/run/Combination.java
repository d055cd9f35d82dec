package io.wasserwatch.cli.run;

import io.wasserwatch.error.UsageException;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.job.option.DetectionOptions;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Option;
import io.wasserwatch.job.option.parser.Section;
import io.wasserwatch.job.option.parser.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One value for each option that {@code evaluate} tries.
 *
 * @param tried by the option's key, as it was written
 */
record Combination(Map<String, String> tried, Settings settings) {
  private static final int MOST = 200;

  /** Each combination of the values in some {@code OPTION=A,B}. The last option varies fastest. */
  static List<Combination> allOf(List<String> tries, Settings given) {
    List<Combination> all = List.of(new Combination(Map.of(), given));
    for (String text : tries) {
      String[] sides = text.replaceFirst("^--", "").split("=", 2);
      Option<?> option = optionFor(sides, text);
      List<String> values =
          Stream.of(sides[1].split(",", -1)).map(String::strip).distinct().toList();
      if (all.get(0).tried.containsKey(option.key())) {
        throw new UsageException("--try names " + option.key() + " twice; list its values once");
      } else if (all.size() * values.size() > MOST) {
        throw new UsageException("--try gives over " + MOST + " combinations; try fewer at a time");
      }
      all =
          all.stream()
              .flatMap(one -> values.stream().map(value -> one.with(option, value)))
              .toList();
    }
    all.forEach(one -> Rules.check(one.settings));
    return all;
  }

  private static Option<?> optionFor(String[] sides, String text) {
    List<Option<?>> offered =
        JobOptions.SECTIONS.stream()
            .filter(Section::isPerStream)
            .flatMap(section -> section.options().stream())
            .filter(option -> !option.repeatable())
            .toList();
    return offered.stream()
        .filter(option -> sides.length == 2 && option.key().equals(sides[0].strip()))
        .findAny()
        .orElseThrow(
            () ->
                new UsageException(
                    "--try cannot be %s: write OPTION=A,B with one of %s"
                        .formatted(
                            Quote.of(text),
                            offered.stream().map(Option::key).collect(Collectors.joining(", ")))));
  }

  /**
   * An empty value leaves the option as it is. Commas part the values, so a list has plus signs.
   */
  private Combination with(Option<?> option, String value) {
    Map<String, String> more = new LinkedHashMap<>(tried);
    more.put(option.key(), value);
    String text = option.equals(DetectionOptions.DETECT) ? value.replace('+', ',') : value;
    Settings changed = value.isEmpty() ? settings : settings.with(option, text);
    var unused = changed.find(option); // Refuses a wrong value.
    return new Combination(more, changed);
  }

  /** As flags, for a sentence. */
  String flags() {
    String flags =
        tried.entrySet().stream()
            .filter(one -> !one.getValue().isEmpty())
            .map(one -> "--" + one.getKey() + " " + one.getValue())
            .collect(Collectors.joining(" "));
    return flags.isEmpty() ? "the options as given" : flags;
  }
}
