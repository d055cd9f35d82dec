package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.function.UnitFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** All that the {@link DriftDetector} knows of one stream. */
public final class DriftState {
  final Pool pool = new Pool();
  ReferenceModel model = new ReferenceModel();
  final EpisodeState episode = new EpisodeState();
  boolean warmedUp;
  long warmUpWindows;
  long firstStart;

  /** Goes on from where an earlier release stopped. */
  public static DriftState of(InheritedState earlier) {
    DriftState state = new DriftState();
    state.pool.samples = earlier.pooled();
    state.pool.start = earlier.poolStart();
    List<InheritedState.CellMeans> normal = earlier.normal();
    normal.forEach(window -> state.model.inherit(Grid.coarsened(window)));
    earlier.latestOdd().forEach(window -> state.model.inheritOdd(Grid.coarsened(window)));
    state.episode.alerts = earlier.episodes();
    Alert open = earlier.episodes().open();
    if (open != null) {
      long afterNormal = normal.isEmpty() ? 0 : normal.get(normal.size() - 1).step() + 1;
      state.episode.onset = new Onset(afterNormal, open.evidence().window().start());
      state.episode.length = earlier.oddWindows();
      state.episode.peak = earlier.peak();
    }
    state.warmedUp = earlier.warmedUp();
    state.warmUpWindows = earlier.warmUpWindows();
    state.firstStart = earlier.firstStart();
    return state;
  }

  /** Ends an open episode because the stream is being forgotten. */
  public void expire(long time, Consumer<Alert> alerts) {
    episode.alerts.forget(time, alerts);
    episode.reset();
  }

  public Episodes episodes() {
    return episode.alerts;
  }

  /** Forgets the present run of odd windows. Its alert must have been ended. */
  public void dropRun() {
    episode.reset();
  }

  /**
   * Keeps the present run of odd windows through a silence, which has ended its alert. What is
   * still wrong afterwards is then judged against the references from before the run, and alerts as
   * before.
   */
  public void suspendRun() {
    episode.streak = 0;
    episode.evidence = 0;
  }

  /** The whole windows that the warm-up still needs, by their number alone. */
  public int warmUpLeft(DriftRule rule) {
    return warmedUp ? 0 : (int) Math.max(1, rule.warmUpWindows() - warmUpWindows);
  }

  /**
   * Takes a person's word on what an alert showed.
   *
   * @param shown stands in for the alert's window if that is no longer kept
   * @param fault the name of a known fault, or empty for normal
   */
  public void label(String alert, UnitFunction shown, String fault, DriftRule rule) {
    Alert open = episode.alerts.open();
    boolean isOpen = open != null && open.id().equals(alert);
    List<QuantileVector> examples = new ArrayList<>(episode.shown.remove(alert));
    if (examples.isEmpty() && rule.metric().canMeasure(shown)) {
      examples.add(rule.grid().vector(rule.metric().normalize(shown), 1, 0));
    }
    // An alert's first window may have caught only the start of the change.
    if (isOpen && episode.streak == 0) {
      examples.add(model.rolling.last());
    }
    examples.forEach(
        example -> episode.shown.add(new LabelledWindows.Entry(alert, example, true, fault)));
    if (isOpen && fault.isEmpty()) {
      model.acceptLatest();
    }
    if (!fault.isEmpty() && model.isReady()) {
      double radius = model.modeRadius(rule.grid());
      model.unlearn(
          window ->
              examples.stream()
                  .anyMatch(example -> rule.grid().distance(window, example) <= radius));
    }
  }

  /**
   * Moves all later times back to this one, because the stream's clock was set back. An open alert
   * keeps its own.
   */
  void rewindTo(long time) {
    firstStart = Math.min(firstStart, time);
    if (!episode.onset.isNone()) {
      episode.onset = new Onset(episode.onset.step(), Math.min(episode.onset.time(), time));
    }
    episode.recurrence.buckets.replaceAll(
        (key, bucket) -> new Recurrence.Bucket(bucket.count(), Math.min(bucket.last(), time)));
    model.rewindTo(time);
  }
}
