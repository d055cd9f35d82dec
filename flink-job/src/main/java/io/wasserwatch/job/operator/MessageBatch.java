package io.wasserwatch.job.operator;

import io.wasserwatch.detect.duplicate.Comparison;
import io.wasserwatch.detect.outlier.Inquiry;
import io.wasserwatch.job.edge.MatchMessage;
import io.wasserwatch.job.option.Rules;
import io.wasserwatch.window.Series;
import io.wasserwatch.window.Window;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The messages of one key and time. After a restore under another metric, windows that it cannot
 * measure are left out.
 */
public final class MessageBatch<I extends MatchMessage> {
  private final List<I> all;
  private final Rules rules;

  MessageBatch(List<I> all, Rules rules) {
    this.all = all;
    this.rules = rules;
  }

  List<I> all() {
    return all;
  }

  /** Those of one kind, in the order of arrival. */
  public <P extends I> List<P> only(Class<P> kind) {
    List<P> chosen = new ArrayList<>(all.size());
    for (I message : all) {
      if (kind.isInstance(message)) {
        chosen.add(kind.cast(message));
      }
    }
    return chosen;
  }

  /** Those that hold a window of one of the chosen series. */
  public MessageBatch<I> withWindowOf(Predicate<Series> chosen) {
    List<I> some = new ArrayList<>();
    for (I message : all) {
      if (message instanceof MatchMessage.KeyedWindow of && chosen.test(of.window().series())) {
        some.add(message);
      }
    }
    return new MessageBatch<>(some, rules);
  }

  /** The windows, in order. */
  public List<Window> windows() {
    List<Window> windows = new ArrayList<>();
    for (I message : all) {
      Window window = message instanceof MatchMessage.KeyedWindow of ? of.window().unpack() : null;
      if (window != null && canMeasure(window)) {
        windows.add(window);
      }
    }
    windows.sort(Comparator.comparingLong(Window::step));
    return windows;
  }

  /** How long after their time the windows may still be within another's horizon. */
  public long reach() {
    for (I message : all) {
      if (message instanceof MatchMessage.KeyedWindow of) {
        return rules.match(of.window().series()).reach();
      }
    }
    return 0;
  }

  /** The comparisons, by the step of the window that was compared. */
  public Map<Long, List<Comparison>> comparisons() {
    Map<Long, List<Comparison>> bySteps = new HashMap<>();
    for (I message : all) {
      if (message instanceof MatchMessage.KeyedComparison of) {
        bySteps
            .computeIfAbsent(of.comparison().step(), step -> new ArrayList<>())
            .add(of.comparison());
      }
    }
    return bySteps;
  }

  /** The inquiries, in order. */
  public List<Inquiry> inquiries() {
    return all.stream()
        .filter(MatchMessage.KeyedInquiry.class::isInstance)
        .map(MatchMessage.KeyedInquiry.class::cast)
        .map(MatchMessage.KeyedInquiry::inquiry)
        .filter(one -> canMeasure(one.window()))
        .sorted(
            Comparator.comparingLong((Inquiry one) -> one.window().step())
                .thenComparing(one -> one.window().stream()))
        .toList();
  }

  private boolean canMeasure(Window window) {
    return rules.match(window.series()).metric().canMeasure(window.function());
  }
}
