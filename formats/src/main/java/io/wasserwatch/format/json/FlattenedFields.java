package io.wasserwatch.format.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.Origin;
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
  private final FieldNames names;
  private final List<Field> fields = new ArrayList<>();

  /** Flattens the record that stands at a path, which is empty or ends in a dot. */
  FlattenedFields(JsonNode record, String path, FieldNames names) {
    this.names = names;
    collect(record, path, "");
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
      String key = field.getKey();
      if (field.getValue().isObject()) {
        collect(field.getValue(), path + key + ".", name + key + ".");
      } else if (fields.size() == Limits.COLUMNS) {
        throw Limits.passed(Limits.COLUMNS, "fields in one object");
      } else {
        fields.add(new Field(path, name, key, field.getValue(), names.of(key)));
      }
    }
  }

  /**
   * Fields such as {@code device_id} and {@code device.id}, in an order that does not depend on the
   * record's.
   */
  List<Field> takeSources(Origin origin) {
    List<Field> sources = new ArrayList<>();
    for (Field field : fields) {
      boolean named =
          field.meaning().source()
              || (origin.idNamesSource() && field.name().equalsIgnoreCase("id"))
              || (!field.parents().isEmpty() && names.of(field.name()).source());
      boolean whole =
          field.node().isIntegralNumber()
              && (field.meaning().identifier() || field.key().equals("stream"));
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
      int rank =
          field.meaning().timeRank() > 1
              ? 2 * field.meaning().timeRank() + (field.parents().isEmpty() ? 2 : 0)
              : 0;
      if (rank == 0 && lastResort) {
        rank =
            Times.ofIso(field.node().asText(), ZoneOffset.UTC) != Times.NONE
                ? 2
                : field.node().isNumber() ? field.meaning().timeRank() : 0;
      }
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
                    field.node().isTextual()
                        && (field.key().equalsIgnoreCase("date")
                            || field.key().equalsIgnoreCase("time")))
            .toList();
    boolean inTwo =
        parts.size() == 2
            && parts.stream()
                .allMatch(field -> field.node().asText().length() < "2026-03-01T12:00".length());
    List<Field> time = inTwo ? parts : List.of(best);
    remove(time);
    return time;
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

    boolean holdsRecords() {
      return node.path(0).isObject();
    }

    boolean isAt(String wanted) {
      return path().equals(wanted) || name().equals(wanted);
    }
  }
}
