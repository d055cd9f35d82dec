package io.wasserwatch.job.control;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.episode.Profile;
import io.wasserwatch.detect.episode.TimePhrases;
import io.wasserwatch.format.text.Glob;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.job.option.JobOptions;
import io.wasserwatch.job.option.WindowOptions;
import io.wasserwatch.job.option.parser.Settings;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What an operator tells a running job. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Command.Silence.class, name = "silence"),
  @JsonSubTypes.Type(value = Command.EndSilence.class, name = "end-silence"),
  @JsonSubTypes.Type(value = Command.Relearn.class, name = "relearn"),
  @JsonSubTypes.Type(value = Command.Feedback.class, name = "feedback"),
  @JsonSubTypes.Type(value = Command.Configure.class, name = "configure")
})
public sealed interface Command {
  /** The streams whose state the command may change. */
  default Predicate<String> streams() {
    return any -> false;
  }

  /** Ends the open episode if the command is about it, and returns whether it did. */
  default boolean end(Episodes episodes, long time, Consumer<Alert> alerts) {
    return false;
  }

  /** The same for a pair's episode, which a command about either stream ends. */
  default boolean endPair(Episodes episodes, long time, Consumer<Alert> alerts) {
    Alert open = episodes.open();
    return open != null
        && Stream.of(open.stream(), open.match()).anyMatch(streams())
        && end(episodes, time, alerts);
  }

  private static boolean endIf(
      Predicate<Alert> test,
      Episodes episodes,
      Alert.Status reason,
      long time,
      String why,
      Consumer<Alert> alerts) {
    Alert open = episodes.open();
    boolean ends = open != null && test.test(open);
    if (ends) {
      episodes.end(reason, time, why, alerts);
    }
    return ends;
  }

  /** Planned work, for so many milliseconds. */
  record Silence(String pattern, long millis, String comment) implements Command {
    @Override
    public Predicate<String> streams() {
      return new Glob(pattern)::matches;
    }

    @Override
    public boolean end(Episodes episodes, long time, Consumer<Alert> alerts) {
      return endIf(
          open -> true,
          episodes,
          Alert.Status.EXPIRED,
          time,
          "silenced for "
              + TimePhrases.duration(millis)
              + (comment.isEmpty() ? "" : ": " + comment),
          alerts);
    }
  }

  /** Ends the silences that have this very pattern, or for {@code *} all. */
  record EndSilence(String pattern) implements Command {}

  /** Drops the baselines of some streams and devices. */
  record Relearn(String pattern) implements Command {
    @Override
    public Predicate<String> streams() {
      return new Glob(pattern)::matches;
    }

    @Override
    public boolean end(Episodes episodes, long time, Consumer<Alert> alerts) {
      return endIf(
          open ->
              Set.of(Alert.Type.DRIFT, Alert.Type.JOINT, Alert.Type.OUTLIER).contains(open.type()),
          episodes,
          Alert.Status.REBASELINED,
          time,
          "a new baseline is learned, as relearn asks",
          alerts);
    }
  }

  /**
   * A person's word on alerts.
   *
   * @param alerts by id
   * @param fault the name of a known fault, or empty for normal
   */
  record Feedback(Map<String, Shown> alerts, String fault) implements Command {
    @Override
    public Predicate<String> streams() {
      return alerts.values().stream().map(Shown::stream).collect(Collectors.toSet())::contains;
    }

    @Override
    public boolean end(Episodes episodes, long time, Consumer<Alert> ended) {
      return endIf(
          open -> fault.isEmpty() && alerts.containsKey(open.id()),
          episodes,
          Alert.Status.REBASELINED,
          time,
          "marked as normal",
          ended);
    }
  }

  /**
   * What an alert showed.
   *
   * @param match the other stream of a pair, or empty
   * @param values the alert's {@code current} profile; none unless it is about drift
   */
  record Shown(String stream, String match, boolean curve, List<Double> values) {
    public UnitFunction function() {
      return new Profile(curve, 0, 0, values).toFunction();
    }
  }

  /** New detection options, and the window options that came with them. */
  record Configure(List<Settings.Entry> options) implements Command {
    public static Configure of(Settings settings) {
      return new Configure(
          settings.entries().stream()
              .filter(
                  entry ->
                      JobOptions.isForDetection(entry) || WindowOptions.SECTION.has(entry.key()))
              .toList());
    }
  }
}
