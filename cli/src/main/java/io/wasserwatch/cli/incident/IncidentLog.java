package io.wasserwatch.cli.incident;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The incidents that are open, and the latest that have ended, since one may still open again. */
public final class IncidentLog {
  private final int endedToKeep;
  private final Map<String, Incident> byId = new HashMap<>();

  /** Oldest first. */
  private final Set<String> ended = new LinkedHashSet<>();

  public IncidentLog(int endedToKeep) {
    this.endedToKeep = endedToKeep;
  }

  /** Takes the next record, and returns its incident. */
  public Incident add(JsonNode record) {
    Incident incident = byId.computeIfAbsent(Incident.idOf(record), Incident::new);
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

  public Optional<Incident> find(String id) {
    return Optional.ofNullable(byId.get(id));
  }

  /** The worst first. */
  public List<Incident> all() {
    return byId.values().stream().sorted(Incident.WORST_FIRST).toList();
  }
}
