package io.wasserwatch.job.option.parser;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Options that belong together. Declaring an option here is all that it takes to offer it. */
public record Section(
    String title, boolean isPerStream, boolean hasFlags, List<Option<?>> options) {

  /** Options that hold for the whole job. */
  public static Section of(String title) {
    return new Section(title, false, true, new ArrayList<>());
  }

  /** Options that a group or a stream pattern can override. */
  public static Section perStream(String title) {
    return new Section(title, true, true, new ArrayList<>());
  }

  /** The same, for keys of the configuration file that have no flag. */
  public static Section perStreamInFile(String title) {
    return new Section(title, true, false, new ArrayList<>());
  }

  /** Declares an option with a default. */
  public <T> Option<T> value(
      String key, String label, String fallback, Function<String, T> parser, String help) {
    return declare(new Option<>(key, label, fallback, false, parser, help));
  }

  /** Declares an option that may be absent. */
  public <T> Option<T> optional(String key, String label, Function<String, T> parser, String help) {
    return declare(new Option<>(key, label, null, false, parser, help));
  }

  /** Declares an option that may be given several times. */
  public <T> Option<T> repeatable(
      String key, String label, Function<String, T> parser, String help) {
    return declare(new Option<>(key, label, null, true, parser, help));
  }

  /** Declares an option that takes no value. */
  public Option<Boolean> toggle(String key, String help) {
    return declare(new Option<>(key, "", "false", false, Values::truth, help));
  }

  private <T> Option<T> declare(Option<T> option) {
    options.add(option);
    return option;
  }

  /** Some of this section's options, for a command that has no use for the rest. */
  public Section only(Option<?>... chosen) {
    return new Section(title, isPerStream, hasFlags, List.of(chosen));
  }

  public boolean has(String key) {
    return options.stream().anyMatch(option -> option.key().equals(key));
  }
}
