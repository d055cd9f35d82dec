package io.wasserwatch.job.option.parser;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** Options that belong together. Declaring an option here is all that it takes to offer it. */
public final class Section {
  private final String title;
  private final boolean perStream;
  private final boolean hasFlags;
  private final List<Option<?>> options = new ArrayList<>();

  private Section(String title, boolean perStream, boolean hasFlags) {
    this.title = title;
    this.hasFlags = hasFlags;
    this.perStream = perStream;
  }

  /** Options that hold for the whole job. */
  public static Section of(String title) {
    return new Section(title, false, true);
  }

  /** Options that a group or a stream pattern can override. */
  public static Section perStream(String title) {
    return new Section(title, true, true);
  }

  /** The same, for keys of the configuration file that have no flag. */
  public static Section perStreamInFile(String title) {
    return new Section(title, true, false);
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
    Section part = new Section(title, perStream, hasFlags);
    part.options.addAll(List.of(chosen));
    return part;
  }

  public boolean has(String key) {
    return options.stream().anyMatch(option -> option.key().equals(key));
  }

  public String title() {
    return title;
  }

  boolean hasFlags() {
    return hasFlags;
  }

  public boolean isPerStream() {
    return perStream;
  }

  public List<Option<?>> options() {
    return Collections.unmodifiableList(options);
  }
}
