package io.wasserwatch.job.stream;

import io.wasserwatch.detect.drift.DriftRule;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.job.edge.Decision;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.StreamRules;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.option.parser.Values;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Reports which windows {@code --window auto} has given to which streams, in one line for each
 * length and warm-up. A new length is reported at once, and further streams of that length at
 * intervals that double. The {@link SignalNotices} go with them. It is thread-safe.
 */
public final class WindowNotices {
  private static final int NAMES_SHOWN = 3;
  private static final long FIRST_INTERVAL = Duration.ofSeconds(5).toMillis();
  private static final long LONGEST_INTERVAL = Duration.ofHours(1).toMillis();

  private static final long SIGNALS_INTERVAL = Duration.ofMinutes(1).toMillis();

  private final Rules rules;
  private final Map<Choice, Unreported> byChoice =
      new TreeMap<>(Comparator.comparingLong(Choice::length).thenComparingLong(Choice::warmUp));
  private final SignalNotices signals = new SignalNotices();
  private long signalsDueAt = Long.MIN_VALUE;
  private boolean reportedSeveralLengths;

  /** In milliseconds. Streams that are not judged for drift have a warm-up of 0. */
  private record Choice(long length, long warmUp) {}

  /** The streams of one choice that have not been reported yet. */
  private static final class Unreported {
    final NavigableSet<String> firstNames = new TreeSet<>();
    long streams;
    long dueAt = Long.MIN_VALUE;
    long interval = FIRST_INTERVAL;
  }

  public WindowNotices(Settings settings) {
    rules = new Rules(settings);
  }

  public synchronized void add(Decision decision) {
    if (decision.signal() == null) {
      add(decision.series());
    } else {
      signals.add(decision.series().stream(), decision.signal());
    }
  }

  /** Takes a stream that has got its window, by any means. */
  synchronized void add(Series series) {
    StreamRules own = rules.of(series);
    if (!own.hasAutoWindow() || series.spec().unit() != WindowSpec.Unit.TIME) {
      return;
    }
    DriftRule drift = own.drift(series);
    long length = series.spec().length();
    double warmUp =
        Math.max((double) drift.warmUpWindows() * length, (double) drift.warmUpMillis());
    Choice choice = new Choice(length, own.detects(Alert.Type.DRIFT) ? (long) warmUp : 0);
    Unreported unreported = byChoice.computeIfAbsent(choice, key -> new Unreported());
    unreported.streams++;
    unreported.firstNames.add(series.stream());
    if (unreported.firstNames.size() > NAMES_SHOWN) {
      unreported.firstNames.pollLast();
    }
  }

  /** The lines that are due at this time of the wall clock. Each stream is reported once. */
  public synchronized List<String> due(long now) {
    List<String> lines =
        report(
            unreported -> {
              if (unreported.dueAt > now) {
                return false;
              }
              unreported.dueAt = now + unreported.interval;
              unreported.interval = Math.min(LONGEST_INTERVAL, 2 * unreported.interval);
              return true;
            });
    if (now >= signalsDueAt && lines.addAll(signals.take())) {
      signalsDueAt = now + SIGNALS_INTERVAL;
    }
    return lines;
  }

  /** The lines for all streams that have not been reported yet. */
  public synchronized List<String> remaining() {
    return Stream.concat(report(unreported -> true).stream(), signals.take().stream()).toList();
  }

  private List<String> report(Predicate<Unreported> takesTurn) {
    List<String> lines = new ArrayList<>();
    byChoice.forEach(
        (choice, unreported) -> {
          if (unreported.streams > 0 && takesTurn.test(unreported)) {
            lines.add(line(choice, unreported));
            unreported.streams = 0;
            unreported.firstNames.clear();
          }
        });
    if (!reportedSeveralLengths
        && byChoice.keySet().stream().mapToLong(Choice::length).distinct().count() > 1) {
      reportedSeveralLengths = true;
      lines.add(
          "Only windows of one length are compared with each other; --window sets one for all.");
    }
    return lines;
  }

  private static String line(Choice choice, Unreported unreported) {
    return "Windows of "
        + Values.duration(choice.length())
        + " for "
        + Quote.list(unreported.firstNames, unreported.firstNames.size(), unreported.streams)
        + (choice.warmUp() > 0
            ? "; drift is judged after a stream's first " + Values.duration(choice.warmUp()) + "."
            : ".");
  }
}
