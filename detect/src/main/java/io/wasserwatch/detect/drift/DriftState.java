package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.window.UsualRange;
import io.wasserwatch.function.UnitFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** All that the {@link DriftDetector} knows of one stream. */
public final class DriftState {
  final Pool pool = new Pool();
  ReferenceModel model = new ReferenceModel();
  final EpisodeState episode = new EpisodeState();

  boolean warmedUp;
  long warmUpWindows;

  /** The time that the stream has been watched for, without its breaks. */
  long age;

  UsualRange usual = UsualRange.ANY;

  /** The time up to which the open window has been looked at. */
  long lookedUntil = Long.MIN_VALUE;

  /** Whether the state was stored without its {@link SampledPast}, which must be loaded first. */
  public boolean lacksPast() {
    return model.lacksPast;
  }

  public void load(SampledPast past) {
    past.putInto(model);
    model.stored = past;
    model.lacksPast = false;
  }

  /**
   * The past, if it has changed since it was loaded or last taken. The caller stores it: until it
   * changes again, the state's bytes leave it out.
   */
  public Optional<SampledPast> takeChangedPast() {
    if (model.stored != null && model.stored.isIn(model)) {
      return Optional.empty();
    }
    model.stored = SampledPast.of(model);
    return Optional.of(model.stored);
  }

  long age() {
    return age;
  }

  public UsualRange usual() {
    return usual;
  }

  /** Ends an open episode because the stream is being forgotten. */
  public void expire(long time, Consumer<Alert> alerts) {
    episode.alerts.forget(time, alerts);
    dropRun();
  }

  public Episodes episodes() {
    return episode.alerts;
  }

  /** Forgets the present run of odd windows. Its alert must have been ended. */
  public void dropRun() {
    if (!episode.onset.isNone()) {
      model.views.keepLast(0);
      model
          .references
          .values()
          .forEach(reference -> reference.endEpisode(Reference.Ending.DROPPED, 0, 0));
      episode.reset();
    }
  }

  void endEpisode(DriftRule rule) {
    model.endEpisode(
        episode.grave || !rule.accepts() ? Reference.Ending.DROPPED : Reference.Ending.MERGED,
        rule.grid());
    episode.reset();
  }

  /** Where the change would still be odd, most of the past gives way to it. */
  void acceptEpisode(Assessment last) {
    for (TestResult result : last.results()) {
      List<QuantileVector> past = model.of(result.test()).normal.items;
      if (result.test().span > 1 && 2 * result.novelty() > result.threshold()) {
        past.subList(0, Math.max(0, past.size() - model.of(result.test()).episode.items.size()))
            .clear();
      }
    }
    model.endEpisode(Reference.Ending.ACCEPTED, last.observed().grid());
    model.views.keepLast(0);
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
    model.views.keepLast(0);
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
    QuantileVector latest = model.views.last();
    if (isOpen && episode.streak == 0 && latest != null) {
      examples.add(latest);
    }
    examples.forEach(
        example -> episode.shown.add(new LabelledWindows.Entry(alert, example, true, fault)));
    if (isOpen && fault.isEmpty()) {
      model.endEpisode(Reference.Ending.ACCEPTED, rule.grid());
    } else if (!fault.isEmpty()) {
      episode.grave |= isOpen;
      double radius = 3 * model.of(DriftTest.VALUES).history.beforeEpisode.p90();
      model.unlearn(
          window ->
              examples.stream()
                  .anyMatch(example -> rule.grid().distance(window, example) <= radius));
    }
  }
}
