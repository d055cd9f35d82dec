package io.wasserwatch.detect.incident;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The one fold from alerts to episodes and incidents. It keeps the incidents that are open, and the
 * latest that have ended, since one may still open again.
 */
public final class IncidentLog<C> {
  private final int endedToKeep;
  private final Map<String, Incident<C>> byId = new HashMap<>();

  /** Oldest first. */
  private final Set<String> ended = new LinkedHashSet<>();

  public IncidentLog(int endedToKeep) {
    this.endedToKeep = endedToKeep;
  }

  /** Takes the next record, and returns its incident. */
  public Incident<C> add(AlertRecord<C> record) {
    Incident<C> incident = byId.computeIfAbsent(record.incident(), Incident::new);
    incident.add(record);
    ended.remove(incident.id());
    if (!incident.isOpen()) {
      ended.add(incident.id());
    }
    if (ended.size() > endedToKeep) {
      String oldest = ended.iterator().next();
      ended.remove(oldest);
      byId.remove(oldest);
    }
    return incident;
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
