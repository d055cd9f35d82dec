package io.wasserwatch.format.decode;

import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.text.Glob;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Which streams, fields and tags the options ask for. */
final class Selection {
  private final List<Glob> included;
  private final List<Glob> excluded;
  private final List<Glob> counters;
  private final List<String> valueFields;
  private final List<Glob> ignoredTags;
  private final @Nullable String groupTag;

  Selection(InputSettings settings) {
    included = settings.include();
    excluded = settings.exclude();
    counters = settings.rate();
    ignoredTags = settings.ignoredTags();
    valueFields = settings.valueFields();
    String groupField = settings.groupField();
    groupTag = groupField == null ? null : groupField.replaceFirst("^tags\\.", "");
  }

  boolean wants(String stream) {
    return (included.isEmpty() || chooses(included, stream)) && !chooses(excluded, stream);
  }

  boolean isCounter(String stream) {
    return matches(counters, stream);
  }

  boolean wantsField(String field) {
    return valueFields.isEmpty() || namesField(field);
  }

  boolean namesField(String field) {
    return valueFields.contains(field) || valueFields.contains("fields." + field);
  }

  /** The tags that name a stream. */
  SortedMap<String, String> naming(SortedMap<String, String> tags) {
    SortedMap<String, String> kept = ignoredTags.isEmpty() ? tags : new TreeMap<>(tags);
    kept.keySet().removeIf(tag -> matches(ignoredTags, tag));
    return kept;
  }

  String groupAmong(Map<String, String> tags) {
    return groupTag == null ? "" : tags.getOrDefault(groupTag, "");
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
