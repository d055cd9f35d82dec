package io.wasserwatch.format.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.decode.SeriesName;
import io.wasserwatch.format.text.DateTimeText;
import io.wasserwatch.format.text.Numbers;
import io.wasserwatch.format.text.Quality;
import io.wasserwatch.format.text.Times;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The fields of one record, with nested objects flattened. Those that get a role are taken out. */
final class FlattenedFields {
  private static final Set<String> TAGS = Set.of("tags", "labels", "attributes", "dimensions");

  private final FieldNames names;
  private final List<Field> fields = new ArrayList<>();
  private final List<Field> qualities;

  /** Flattens the record that stands at a path, which is empty or ends in a dot. */
  FlattenedFields(JsonNode record, String path, FieldNames names) {
    this.names = names;
    collect(record, path, "");
    qualities =
        fields.stream().filter(field -> field.meaning().qualityOf() != null).limit(100).toList();
  }

  /** Those that have not been taken. */
  List<Field> rest() {
    return fields;
  }

  private void collect(JsonNode object, String path, String name) {
    Limits.checkName(path);
    if (object instanceof ObjectNode columns) {
      Columnar.toRows(columns, names);
    }
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      String key = SeriesName.trimmed(field.getKey());
      JsonNode value = TAGS.contains(key) ? asObject(field.getValue()) : field.getValue();
      if (value.isObject()) {
        collect(value, path + key + ".", name + key + ".");
      } else if (fields.size() == Limits.COLUMNS) {
        throw Limits.passed(Limits.COLUMNS, "fields in one object");
      } else {
        fields.add(new Field(path, name, key, field.getValue(), names.of(key)));
      }
    }
  }

  /**
   * A list of tags, each {@code "site:north"} or a key and a text, is an object by another form.
   */
  private static JsonNode asObject(JsonNode list) {
    ObjectNode tags = JsonNodeFactory.instance.objectNode();
    for (JsonNode tag : list) {
      String[] sides = tag.asText().split("[:=]", 2);
      JsonNode key = tag.has("key") ? tag.path("key") : tag.path("name");
      if (tag.isTextual()) {
        tags.put(sides.length == 2 ? sides[0] : "", sides[sides.length - 1]);
      } else if (tag.size() == 2
          && key.isTextual()
          && tag.path("value").isTextual()
          && (tag.has("key") || Double.isNaN(Numbers.parse(tag.path("value").asText())))) {
        tags.set(key.asText(), tag.path("value"));
      } else {
        return list;
      }
    }
    return list.isArray() ? tags : list;
  }

  /**
   * Fields such as {@code device_id} and {@code device.id}, in an order that does not depend on the
   * record's.
   */
  List<Field> takeSources(Origin origin) {
    List<Field> sources = new ArrayList<>();
    // Radio sensors that share an id differ in their channel. Elsewhere a channel may be a setting.
    boolean hasId = fields.stream().anyMatch(field -> field.name().equalsIgnoreCase("id"));
    for (Field field : fields) {
      boolean named =
          field.meaning().source()
              || (origin.idNamesSource() && field.name().equalsIgnoreCase("id"))
              || (!field.parents().isEmpty() && names.of(field.name()).source());
      boolean whole =
          field.node().isIntegralNumber()
              && (field.meaning().identifier()
                  || field.key().equals("stream")
                  || (hasId && field.name().equalsIgnoreCase("channel")));
      if (named && (field.node().isTextual() || whole)) {
        sources.add(field);
      }
    }
    if (sources.stream().anyMatch(field -> field.name().equals("stream"))) {
      sources.removeIf(field -> !field.name().equals("stream"));
    }
    sources.sort(
        Comparator.comparing((Field field) -> field.meaning().quantity())
            .thenComparing(Field::name));
    remove(sources);
    return sources;
  }

  /** A field whose name is no sure sign, such as {@code created_at}, is the last resort. */
  List<Field> takeTime(boolean lastResort) {
    Field best = null;
    int bestRank = 0;
    for (Field field : fields) {
      boolean fits =
          field.node().isTextual()
              || (field.node().isNumber()
                  && (field.meaning().timeRank() > 1 || field.node().asDouble() > 1e8));
      int named = field.meaning().timeRank();
      int rank =
          named > 1
              ? 2 * named + (field.parents().isEmpty() ? 2 : 0)
              : lastResort ? weakRank(field) : 0;
      if (fits && rank > bestRank) {
        best = field;
        bestRank = rank;
      }
    }
    if (best == null) {
      return List.of();
    }
    List<Field> parts =
        fields.stream()
            .filter(
                field ->
                    field.key().equalsIgnoreCase("date") || field.key().equalsIgnoreCase("time"))
            .filter(field -> field.node().isTextual())
            .toList();
    boolean inTwo =
        parts.size() == 2
            && parts.stream()
                .allMatch(field -> field.node().asText().length() < "2026-03-01T12:00".length());
    List<Field> time = inTwo ? parts : List.of(best);
    remove(time);
    return time;
  }

  private static int weakRank(Field field) {
    if (!field.node().isNumber()) {
      return isStamp(field.node().asText()) ? 2 : 0;
    }
    boolean isRecent = Times.isRecent(Times.ofEpoch(field.node().asDouble()));
    return field.meaning().timeRank() > 0 || (field.meaning().mayBeTime() && isRecent) ? 1 : 0;
  }

  private static boolean isStamp(String text) {
    if (Times.ofIso(text, ZoneOffset.UTC) != Times.NONE) {
      return true;
    }
    DateTimeText stamp = text.indexOf(':') < 0 ? null : DateTimeText.parse(text);
    return stamp != null && stamp.hasDate() && !stamp.lacksYear();
  }

  /** Whether a field such as {@code quality} says that this one's value is bad. */
  boolean isBad(Field value) {
    for (Field field : qualities) {
      String subject = field.meaning().qualityOf();
      if (subject != null
          && (subject.isEmpty() || subject.equals(value.key()))
          && value.parents().startsWith(field.parents())
          && Quality.saysBad(field.key(), field.node().asText(), false)) {
        return true;
      }
    }
    return false;
  }

  /** The fields at these paths, as far as they are there. */
  List<Field> take(List<String> paths) {
    List<Field> found = new ArrayList<>();
    for (String path : paths) {
      fields.stream()
          .filter(field -> field.isAt(path) && !field.node().isNull() && !field.node().isArray())
          .findFirst()
          .ifPresent(found::add);
    }
    remove(found);
    return found;
  }

  private void remove(List<Field> taken) {
    if (!taken.isEmpty()) {
      Set<Field> gone = Collections.newSetFromMap(new IdentityHashMap<>());
      gone.addAll(taken);
      fields.removeIf(gone::contains);
    }
  }

  /**
   * A field that is no object.
   *
   * @param above the path from the outermost record, with a closing dot
   * @param parents the same from the innermost record
   */
  record Field(
      String above, String parents, String key, JsonNode node, FieldNames.Meaning meaning) {
    String path() {
      return above.isEmpty() ? key : above + key;
    }

    String name() {
      return parents.isEmpty() ? key : parents + key;
    }

    boolean isTag() {
      return TAGS.stream().anyMatch(tags -> parents.endsWith(tags + "."));
    }

    boolean holdsRecords() {
      return node.path(0).isObject();
    }

    boolean isAt(String wanted) {
      return path().equals(wanted) || name().equals(wanted);
    }
  }
}
