package io.wasserwatch.job.stream;

import io.wasserwatch.detect.signal.SignalType;
import io.wasserwatch.format.text.Quote;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Says which streams were recognised as something other than a gauge, in one line for each kind.
 */
public final class SignalNotices {
  private static final int NAMES_SHOWN = 3;
  private static final String OVERRIDE = " (--gauge overrides this)";

  private final SortedMap<String, SignalType> unreported = new TreeMap<>();

  /** Takes a stream's latest type. A guess that is given up before it was reported is no news. */
  public void add(String stream, SignalType type) {
    if (!type.equals(SignalType.GAUGE) || unreported.remove(stream) == null) {
      unreported.put(stream, type);
    }
  }

  /** The lines for the streams whose type has changed since the last call. */
  public List<String> take() {
    Map<String, List<String>> bySentence = new TreeMap<>();
    unreported.forEach(
        (stream, type) ->
            sentences(type)
                .forEach(
                    sentence ->
                        bySentence
                            .computeIfAbsent(sentence, none -> new ArrayList<>())
                            .add(stream)));
    unreported.clear();
    List<String> lines = new ArrayList<>();
    bySentence.forEach(
        (sentence, streams) ->
            lines.add(sentence + ": " + Quote.list(streams, NAMES_SHOWN, streams.size()) + "."));
    return lines;
  }

  private static Stream<String> sentences(SignalType type) {
    String kind =
        switch (type.kind()) {
          case GAUGE ->
              type.failedReads().isEmpty()
                  ? "Watched as they are again, since later readings did not fit"
                  : null;
          case RISING ->
              "Only rising so far, so their rates are learned, but raise no alert for a day or 1,000 rises (--rate or --gauge decides now)";
          case TOTAL -> "Taken for totals, and watched as their rise per second" + OVERRIDE;
          case ANGLE -> "Taken for angles, and watched on a circle" + OVERRIDE;
          case ON_CHANGE ->
              "Taken to report only changes, so each value is weighted by its time" + OVERRIDE;
        };
    return Stream.concat(
        Stream.ofNullable(kind),
        type.failedReads().stream()
            .map(
                value ->
                    SignalType.textOf(value)
                        + " is taken for a failed read, and skipped"
                        + OVERRIDE));
  }
}
