package io.wasserwatch.cli.forward;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What is firing, given the records of the alerts topic. A record may come more than once. */
final class OpenEpisodes {
  private final Map<String, ForwardedAlert> open = new LinkedHashMap<>();

  /** Once partitions were added to the topic, an episode's end may be read before its start. */
  private final Set<String> endedUnseen = new HashSet<>();

  /** Takes the next record, and returns the episode that it opens or ends. */
  Optional<ForwardedAlert> add(JsonNode alert) {
    String id = alert.path("id").asText();
    if (ForwardedAlert.resolves(alert)) {
      ForwardedAlert ended = open.remove(id);
      if (ended == null) {
        endedUnseen.add(id);
        return Optional.empty();
      }
      return Optional.of(new ForwardedAlert(ended.first(), alert));
    }
    if (endedUnseen.remove(id) || open.containsKey(id)) {
      return Optional.empty();
    }
    ForwardedAlert opened = new ForwardedAlert(alert, alert);
    open.put(id, opened);
    return Optional.of(opened);
  }

  Collection<ForwardedAlert> all() {
    return Collections.unmodifiableCollection(open.values());
  }
}
