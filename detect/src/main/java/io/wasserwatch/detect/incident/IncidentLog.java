package io.wasserwatch.detect.incident;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The one fold from alerts to episodes and incidents. It keeps the incidents that are open, and the
 * latest that have ended, since records of different streams may be read out of order.
 */
public final class IncidentLog<C> {
  private final int endedToKeep;
  private final Map<String, Incident<C>> byId = new HashMap<>();

  /** Those that wait for the record of a successor, by its id. */
  private final Map<String, Incident<C>> bySuccessor = new HashMap<>();

  /** Oldest first. */
  private final Set<String> ended = new LinkedHashSet<>();

  public IncidentLog(int endedToKeep) {
    this.endedToKeep = endedToKeep;
  }

  /** Takes the next record, and returns its incident. */
  public Incident<C> add(AlertRecord<C> record) {
    return add(record, any -> {});
  }

  /**
   * The same, and tells of each incident that has changed. A successor that opens a new one changes
   * two.
   */
  public Incident<C> add(AlertRecord<C> record, Consumer<Incident<C>> changed) {
    Incident<C> incident = byId.computeIfAbsent(record.incident(), Incident::new);
    Incident<C> earlier = bySuccessor.remove(record.id());
    if (earlier != null && !earlier.id().equals(incident.id())) {
      earlier.stopAwaiting(record.id());
      noteState(earlier);
      changed.accept(earlier);
    }
    String successor = record.supersededBy();
    // The incident may go on in the successor, whose record comes next. A repeated record has none
    // to wait for.
    if (successor != null
        && incident.episode(record.id()).map(Episode::isOpen).orElse(true)
        && incident.episode(successor).isEmpty()) {
      incident.await(successor);
      bySuccessor.put(successor, incident);
    }
    incident.add(record);
    noteState(incident);
    changed.accept(incident);
    return incident;
  }

  private void noteState(Incident<C> incident) {
    ended.remove(incident.id());
    if (!incident.isOpen()) {
      ended.add(incident.id());
    }
    if (ended.size() > endedToKeep) {
      String oldest = ended.iterator().next();
      ended.remove(oldest);
      byId.remove(oldest);
    }
  }

  public Optional<Incident<C>> find(String id) {
    return Optional.ofNullable(byId.get(id));
  }

  /** The episode that a record belongs to, if an earlier one has begun it. */
  public Optional<Episode<C>> episodeOf(AlertRecord<?> record) {
    return find(record.incident()).flatMap(incident -> incident.episode(record.id()));
  }

  /** The worst first. */
  public List<Incident<C>> open() {
    return byId.values().stream().filter(Incident::isOpen).sorted(Incident.WORST_FIRST).toList();
  }

  /** The worst first. */
  public List<Incident<C>> all() {
    return byId.values().stream().sorted(Incident.WORST_FIRST).toList();
  }
}
