package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Alert;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Turns what a release with another rule had learned into today's references. */
public final class Inheritance {
  private Inheritance() {}

  /** The state goes on from where the release stopped, with no new warm-up. */
  public static DriftState stateOf(InheritedState earlier) {
    DriftState state = new DriftState();
    state.pool.samples = earlier.pooled();
    state.pool.start = earlier.poolStart();
    state.warmedUp = earlier.warmedUp();
    state.warmUpWindows = earlier.warmUpWindows();
    state.age = earlier.age();
    state.episode.alerts = earlier.episodes();
    earlier
        .recurrences()
        .forEach(
            seen ->
                state.episode.recurrence.buckets.put(
                    seen.key(), new Recurrence.Bucket(seen.count(), seen.last())));
    earlier
        .labels()
        .forEach(
            label ->
                state.episode.shown.add(
                    new LabelledWindows.Entry(
                        label.alert(),
                        Grid.coarsened(label.window(), 0),
                        label.isLabelled(),
                        label.fault())));

    ReferenceModel model = state.model;
    model.windowMillis = earlier.windowMillis();
    model.lastEnd = earlier.lastEnd();
    earlier
        .hours()
        .forEach(
            (number, windows) ->
                model.hours.begin(
                    new Hours.Hour(
                        number,
                        windows.stream().map(one -> Grid.coarsened(one, 0)).toList(),
                        0,
                        Double.POSITIVE_INFINITY,
                        null)));
    List<QuantileVector> normal = new ArrayList<>();
    earlier.normal().forEach(window -> normal.add(Grid.coarsened(window, normal.size())));
    seed(model, normal, earlier.stride(), earlier.scores(), earlier.lastingScores());
    // Without its runs, the test for stuck sensors assumes the most ties that a window can have.
    (earlier.runs().isEmpty()
            ? normal.stream()
                .map(window -> window.isConstant() ? 1e30 : (double) window.samples())
                .toList()
            : earlier.runs())
        .forEach(run -> model.addScore(DriftTest.STUCK, run, false));

    Alert open = earlier.episodes().open();
    if (open != null) {
      state.episode.onset = new Onset(model.nextStep, open.evidence().window().start());
      state.episode.span = earlier.isLastingChange() ? DriftTest.FIVE.span : 1;
      state.episode.length = earlier.oddWindows();
      state.episode.told = open.evidence().distance();
      state.episode.firedAt = model.nextStep;
      model.nextStep += DriftTest.TWELVE.span;
      for (InheritedState.CellMeans window : earlier.latestOdd()) {
        QuantileVector vector = Grid.coarsened(window, model.nextStep++);
        model.of(DriftTest.VALUES).add(DriftTest.VALUES, vector, true, Integer.MAX_VALUE, 0);
        model.views.recent.addAll(List.of(vector, vector));
      }
    }
    return state;
  }

  /**
   * Starts a model from single windows, whose steps count from 0. They stand in for the barycentres
   * of several as well, until there are real ones.
   *
   * @param stride how many windows of the stream each stands for
   * @param scores of such windows. With none, they are scored among each other at the next window
   */
  static void seed(
      ReferenceModel model,
      List<QuantileVector> normal,
      long stride,
      List<Double> scores,
      List<Double> lastingScores) {
    model.nextStep = (long) normal.size() + (normal.isEmpty() ? 0 : DriftTest.TWELVE.span);
    model.usualSamples = normal.stream().mapToLong(QuantileVector::samples).average().orElse(0);
    model.of(DriftTest.VALUES).normal.items.addAll(normal);
    model.of(DriftTest.VALUES).normal.seen = stride * normal.size();
    scores.forEach(score -> model.addScore(DriftTest.VALUES, score, false));
    for (DriftTest test : List.of(DriftTest.FIVE, DriftTest.TWELVE)) {
      Sample<QuantileVector, ViewMatrix> views = model.of(test).normal;
      // They have half the room.
      IntStream.range(0, normal.size())
          .filter(i -> i % 2 == 0 || normal.size() <= ScoreHistory.SETTLED / 2)
          .forEach(i -> views.items.add(normal.get(i)));
      views.seen = stride * normal.size();
    }
    lastingScores.forEach(score -> model.addScore(DriftTest.FIVE, score, false));
  }
}
