package io.wasserwatch.job.option.parser;

import io.wasserwatch.error.UsageException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One option: a flag, a key of the YAML file, a line of help and a row of the docs.
 *
 * @param key the flag without its dashes
 * @param label stands for the value in help; empty for a switch
 * @param fallback the default, as a user would write it
 * @param parser throws IllegalArgumentException, with what a right value looks like
 */
public record Option<T>(
    String key,
    String label,
    @Nullable String fallback,
    boolean repeatable,
    Function<String, T> parser,
    String help) {

  boolean isSwitch() {
    return label.isEmpty();
  }

  public String flag() {
    return "--" + key;
  }

  T parse(String text) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException wrong) {
      throw new UsageException(flag() + " cannot be '" + text + "': " + wrong.getMessage());
    }
  }
}
