package io.wasserwatch.format.decode;

import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.text.Glob;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Which streams, fields and tags the options ask for. */
record Selection(InputSettings settings) {
  boolean wants(String stream) {
    return (settings.include().isEmpty() || chooses(settings.include(), stream))
        && !chooses(settings.exclude(), stream);
  }

  boolean isCounter(String stream) {
    return matches(settings.rate(), stream);
  }

  boolean wantsField(String field) {
    return settings.valueFields().isEmpty() || namesField(field);
  }

  boolean namesField(String field) {
    return settings.valueFields().contains(field)
        || settings.valueFields().contains("fields." + field);
  }

  /** The tags that name a stream. */
  SortedMap<String, String> naming(SortedMap<String, String> tags) {
    SortedMap<String, String> kept = settings.ignoredTags().isEmpty() ? tags : new TreeMap<>(tags);
    kept.keySet().removeIf(tag -> matches(settings.ignoredTags(), tag));
    return kept;
  }

  String groupAmong(Map<String, String> tags) {
    String tag = settings.groupField();
    return tag == null
        ? ""
        : tags.getOrDefault(tag.startsWith("tags.") ? tag.substring("tags.".length()) : tag, "");
  }

  /** A counter goes by its name in the data, and by that of its rate, which users see. */
  private boolean chooses(List<Glob> patterns, String stream) {
    return !patterns.isEmpty()
        && (matches(patterns, stream)
            || (isCounter(stream) && matches(patterns, stream + SeriesName.RATE_SUFFIX)));
  }

  private static boolean matches(List<Glob> patterns, String stream) {
    if (patterns.isEmpty()) {
      return false;
    }
    String name = Normalizer.normalize(stream, Normalizer.Form.NFC);
    return patterns.stream().anyMatch(glob -> glob.matches(name));
  }
}
