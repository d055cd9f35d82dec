package io.wasserwatch.format.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.format.decode.Limits;
import java.util.List;
import java.util.Map;

/** JSON that holds a table by columns: a list of times, and lists of as many values beside it. */
final class Columnar {
  private Columnar() {}

  /** Moves such lists of the object, in place, into one list of rows. */
  static void toRows(ObjectNode object, FieldNames names) {
    String time = null;
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      if (time == null
          && isColumn(field.getValue())
          && names.of(field.getKey().replaceFirst("(?<=..)s$", "")).timeRank() > 1) {
        time = field.getKey();
      }
    }
    if (time == null) {
      return;
    }
    int length = object.path(time).size();
    if (length > Limits.OBSERVATIONS) {
      throw Limits.passed(Limits.OBSERVATIONS, "readings in one record");
    }
    List<String> columns =
        object
            .propertyStream()
            .filter(field -> isColumn(field.getValue()) && field.getValue().size() == length)
            .map(Map.Entry::getKey)
            .toList();
    ArrayNode rows = object.arrayNode(length);
    for (int i = 0; i < length; i++) {
      ObjectNode row = rows.addObject();
      for (String column : columns) {
        row.set(column, object.path(column).path(i));
      }
      row.set(names.of(time).timeRank() > 1 ? time : "time", row.remove(time));
    }
    object.remove(columns).set(time, rows);
  }

  private static boolean isColumn(JsonNode node) {
    return node.isArray() && node.path(0).isValueNode();
  }
}
