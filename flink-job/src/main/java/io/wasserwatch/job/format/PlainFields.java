package io.wasserwatch.job.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.wasserwatch.job.format.DeadLetter.Cause;
import io.wasserwatch.job.format.table.Splitter;
import io.wasserwatch.job.format.text.Numbers;
import io.wasserwatch.job.format.text.Quote;
import io.wasserwatch.job.format.text.Times;
import io.wasserwatch.job.option.Settings;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Any other record, nested too. Some fields name the source and one gives the time; each further
 * number is a reading, and each list of numbers a batch. The objects in a list are records of their
 * own, which inherit source, group and time.
 */
final class PlainFields {
  private final Gatherer gatherer;
  private final FieldNames names = new FieldNames();
  private final List<String> streamFields;
  private final List<String> timeFields;
  private final List<String> valueFields;
  private final List<String> groupField;
  private int taken;

  PlainFields(Settings settings, Gatherer gatherer) {
    this.gatherer = gatherer;
    streamFields = settings.all(InputOptions.STREAM_FIELD);
    timeFields = settings.all(InputOptions.TIME_FIELD);
    valueFields = settings.all(InputOptions.VALUE_FIELD);
    groupField = settings.all(InputOptions.GROUP_FIELD);
  }

  /** Whether options name fields, so that a record is not read as a native one. */
  boolean isMapped() {
    return !(streamFields.isEmpty()
        && timeFields.isEmpty()
        && valueFields.isEmpty()
        && groupField.isEmpty());
  }

  boolean hasTimeField(JsonNode record) {
    return record.has("timestamps")
        || record.has("times")
        || record.propertyStream().anyMatch(field -> names.of(field.getKey()).timeRank() > 1);
  }

  void read(JsonNode record, Origin origin) {
    taken = 0;
    record(record, "", new Context("", 0, "", Times.NONE, ""), origin);
    if (taken == 0) {
      throw new Rejection(
          Cause.VALUE,
          valueFields.isEmpty()
              ? "no field holds a number; name one with --value-field"
              : "no field " + Quote.list(valueFields) + "; correct --value-field");
    }
  }

  private void record(JsonNode record, String path, Context outer, Origin origin) {
    List<Leaf> leaves = new ArrayList<>();
    collect(record, path, "", leaves);
    List<Leaf> sources =
        streamFields.isEmpty() ? takeSources(leaves, origin) : take(leaves, streamFields);
    List<Leaf> group = take(leaves, groupField.isEmpty() ? List.of("group") : groupField);
    List<Leaf> time =
        timeFields.isEmpty()
            ? takeTime(leaves, outer.time() == Times.NONE && origin.time() == Times.NONE)
            : take(leaves, timeFields);
    boolean anonymous = sources.isEmpty() && time.isEmpty();
    Context context =
        new Context(
            SeriesName.join(outer.source(), textOf(sources, "/")),
            outer.sourceFields() + sources.size(),
            group.isEmpty() ? outer.group() : textOf(group, "/"),
            time.isEmpty()
                ? outer.time()
                : time.size() == 1
                    ? Json.time(time.get(0).node(), gatherer)
                    : gatherer.time(textOf(time, " ")),
            anonymous ? outer.place() : "");
    Limits.checkName(context.source());
    boolean anyNumber =
        leaves.stream().anyMatch(leaf -> leaf.node().isNumber() || leaf.node().isArray());
    // Around a list of timed records, numbers without a time are counts and the like.
    boolean wrapper =
        context.time() == Times.NONE
            && origin.time() == Times.NONE
            && leaves.stream().anyMatch(Leaf::holdsRecords);
    for (Leaf leaf : leaves) {
      if (leaf.holdsRecords()) {
        children(leaf, context, origin);
      } else if (!wrapper && isValue(leaf, anyNumber)) {
        taken++;
        gatherer.part(() -> value(leaf, context, origin));
      }
    }
  }

  /** An object in a list that has no source or time of its own is named by its place. */
  private void children(Leaf list, Context context, Origin origin) {
    for (int i = 0; i < list.node().size(); i++) {
      JsonNode child = list.node().path(i);
      String place = SeriesName.join(context.place(), list.name() + "." + i);
      Context inner =
          new Context(
              context.source(), context.sourceFields(), context.group(), context.time(), place);
      gatherer.part(() -> record(child, list.path() + ".", inner, origin));
    }
  }

  private void collect(JsonNode object, String path, String name, List<Leaf> leaves) {
    Limits.checkName(path);
    if (object instanceof ObjectNode columns) {
      Columnar.toRows(columns, names);
    }
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      String key = field.getKey();
      if (field.getValue().isObject()) {
        collect(field.getValue(), path + key + ".", name + key + ".", leaves);
      } else if (leaves.size() == Splitter.MAX_COLUMNS) {
        throw Limits.passed(Splitter.MAX_COLUMNS, "fields in one object");
      } else {
        leaves.add(new Leaf(path, name, key, field.getValue(), names.of(key)));
      }
    }
  }

  /**
   * Fields such as {@code device_id} and {@code device.id}, in an order that their own leaves
   * alone.
   */
  private List<Leaf> takeSources(List<Leaf> leaves, Origin origin) {
    List<Leaf> sources = new ArrayList<>();
    for (Leaf leaf : leaves) {
      boolean named =
          leaf.meaning().source()
              || (origin.idNamesSource() && leaf.name().equalsIgnoreCase("id"))
              || (!leaf.parents().isEmpty() && names.of(leaf.name()).source());
      boolean whole =
          leaf.node().isIntegralNumber()
              && (leaf.meaning().identifier() || leaf.key().equals("stream"));
      if (named && (leaf.node().isTextual() || whole)) {
        sources.add(leaf);
      }
    }
    if (sources.stream().anyMatch(leaf -> leaf.name().equals("stream"))) {
      sources.removeIf(leaf -> !leaf.name().equals("stream"));
    }
    sources.sort(
        Comparator.comparing((Leaf leaf) -> leaf.meaning().quantity()).thenComparing(Leaf::name));
    remove(leaves, sources);
    return sources;
  }

  /** A field whose name is no sure sign, such as {@code created_at}, is the last resort. */
  private List<Leaf> takeTime(List<Leaf> leaves, boolean lastResort) {
    Leaf best = null;
    int bestRank = 0;
    for (Leaf leaf : leaves) {
      boolean fits =
          leaf.node().isTextual()
              || (leaf.node().isNumber()
                  && (leaf.meaning().timeRank() > 1 || leaf.node().asDouble() > 1e8));
      int rank =
          leaf.meaning().timeRank() > 1
              ? 2 * leaf.meaning().timeRank() + (leaf.parents().isEmpty() ? 2 : 0)
              : 0;
      if (rank == 0 && lastResort) {
        rank =
            Times.ofIso(leaf.node().asText(), ZoneOffset.UTC) != Times.NONE
                ? 2
                : leaf.node().isNumber() ? leaf.meaning().timeRank() : 0;
      }
      if (fits && rank > bestRank) {
        best = leaf;
        bestRank = rank;
      }
    }
    if (best == null) {
      return List.of();
    }
    List<Leaf> parts =
        leaves.stream()
            .filter(
                leaf ->
                    leaf.node().isTextual()
                        && (leaf.key().equalsIgnoreCase("date")
                            || leaf.key().equalsIgnoreCase("time")))
            .toList();
    boolean inTwo =
        parts.size() == 2
            && parts.stream()
                .allMatch(leaf -> leaf.node().asText().length() < "2026-03-01T12:00".length());
    List<Leaf> time = inTwo ? parts : List.of(best);
    remove(leaves, time);
    return time;
  }

  private static List<Leaf> take(List<Leaf> leaves, List<String> fields) {
    List<Leaf> found = new ArrayList<>();
    for (String field : fields) {
      leaves.stream()
          .filter(leaf -> leaf.isAt(field) && !leaf.node().isNull() && !leaf.node().isArray())
          .findFirst()
          .ifPresent(found::add);
    }
    remove(leaves, found);
    return found;
  }

  private static void remove(List<Leaf> leaves, List<Leaf> taken) {
    if (!taken.isEmpty()) {
      Set<Leaf> gone = Collections.newSetFromMap(new IdentityHashMap<>());
      gone.addAll(taken);
      leaves.removeIf(gone::contains);
    }
  }

  private static String textOf(List<Leaf> leaves, String between) {
    return leaves.stream().map(leaf -> leaf.node().asText()).collect(Collectors.joining(between));
  }

  /** A null stands for a number only where the name, or the lack of any number, suggests so. */
  private boolean isValue(Leaf leaf, boolean anyNumber) {
    JsonNode node = leaf.node();
    if (!valueFields.isEmpty()) {
      return valueFields.stream().anyMatch(leaf::isAt);
    } else if (leaf.meaning().identifier()
        || leaf.meaning().timeRank() > 1
        || (leaf.meaning().timeRank() == 1 && node.asDouble() > 1e9)) {
      return false;
    } else if (node.isArray()) {
      return node.valueStream().anyMatch(JsonNode::isNumber)
          && node.valueStream().allMatch(item -> item.isNumber() || item.isNull());
    } else if (node.isNull()) {
      return leaf.meaning().value() || !anyNumber;
    }
    return node.isNumber()
        || (leaf.meaning().value()
            && node.isTextual()
            && (!anyNumber || !Double.isNaN(Numbers.parse(node.asText()))));
  }

  private void value(Leaf leaf, Context context, Origin origin) {
    if (context.sourceFields() < streamFields.size()) {
      throw new Rejection(
          Cause.STREAM,
          "no field " + Quote.list(streamFields) + " to name the stream; correct --stream-field");
    } else if (context.time() == Times.NONE && !timeFields.isEmpty()) {
      throw new Rejection(
          Cause.TIME,
          "no field " + Quote.list(timeFields) + " with the time; correct --time-field");
    }
    String owner =
        SeriesName.join(
            context.source().isEmpty() ? origin.scope() : context.source(), context.place());
    String stream =
        leaf.meaning().value() && leaf.parents().isEmpty() && !owner.isEmpty()
            ? owner
            : SeriesName.join(owner, leaf.name());
    long time = context.time() == Times.NONE ? origin.time() : context.time();
    if (!gatherer.wants(stream)) {
      return;
    } else if (leaf.node().isArray()) {
      gatherer.batch(
          stream,
          context.group(),
          time,
          leaf.node().valueStream().mapToDouble(this::number).toArray());
    } else {
      gatherer.reading(stream, context.group(), time, number(leaf.node()));
    }
  }

  private double number(JsonNode node) {
    if (node.isContainerNode()) {
      throw new Rejection(Cause.VALUE, "a sample must be a number, not a list or an object");
    }
    return node.isNumber() ? node.asDouble() : gatherer.number(node.asText());
  }

  /**
   * A field that is no object.
   *
   * @param above the path from the outermost record, with a closing dot
   * @param parents the same from the innermost record
   */
  private record Leaf(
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

    boolean isAt(String field) {
      return path().equals(field) || name().equals(field);
    }
  }

  private record Context(String source, int sourceFields, String group, long time, String place) {}
}
