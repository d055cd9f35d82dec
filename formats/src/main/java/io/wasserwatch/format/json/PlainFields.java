package io.wasserwatch.format.json;

import com.fasterxml.jackson.databind.JsonNode;
import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.InputSettings;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Origin;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.decode.SeriesName;
import io.wasserwatch.format.json.FlattenedFields.Field;
import io.wasserwatch.format.text.Numbers;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.Times;
import io.wasserwatch.format.text.Vocabulary;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Any other record, nested too. Some fields name the source and one gives the time; each further
 * number is a reading, and each list of numbers a batch. The objects in a list are records of their
 * own, which inherit source, group and time.
 */
public final class PlainFields {
  private static final Pattern CODE = Pattern.compile("0\\d+");

  private final ObservationCollector collector;
  private final FieldNames names = new FieldNames();
  private final List<String> streamFields;
  private final List<String> timeFields;
  private final List<String> valueFields;
  private final List<String> groupField;
  private final PointLists pointLists;
  private int taken;

  public PlainFields(InputSettings settings, ObservationCollector collector) {
    this.collector = collector;
    pointLists = new PointLists(collector);
    streamFields = settings.streamFields();
    timeFields = settings.timeFields();
    valueFields = settings.valueFields();
    groupField = Stream.ofNullable(settings.groupField()).toList();
  }

  /** Whether options name fields, so that a record is not read as a native one. */
  public boolean isMapped() {
    return !(streamFields.isEmpty()
        && timeFields.isEmpty()
        && valueFields.isEmpty()
        && groupField.isEmpty());
  }

  public boolean hasTimeField(JsonNode record) {
    return record.has("timestamps")
        || record.has("times")
        || record.propertyStream().anyMatch(field -> names.of(field.getKey()).timeRank() > 1);
  }

  public void read(JsonNode record, Origin origin) {
    taken = 0;
    if (!isMapped() && pointLists.read(record, origin)) {
      return;
    }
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
    FlattenedFields fields = new FlattenedFields(record, path, names);
    List<Field> sources =
        streamFields.isEmpty() ? fields.takeSources(origin) : fields.take(streamFields);
    List<Field> group = fields.take(groupField.isEmpty() ? List.of("group") : groupField);
    List<Field> time =
        timeFields.isEmpty()
            ? fields.takeTime(outer.time() == Times.NONE && origin.time() == Times.NONE)
            : fields.take(timeFields);
    boolean anonymous = sources.isEmpty() && time.isEmpty();
    Context context =
        new Context(
            SeriesName.join(outer.source(), textOf(sources, "/")),
            outer.sourceFields() + sources.size(),
            group.isEmpty() ? outer.group() : textOf(group, "/"),
            time.isEmpty()
                ? outer.time()
                : time.size() == 1
                    ? collector.literals().time(time.get(0).node())
                    : collector.literals().time(textOf(time, " ")),
            anonymous ? outer.place() : "");
    Limits.checkName(context.source());
    boolean anyNumber =
        fields.rest().stream().anyMatch(field -> field.node().isNumber() || field.node().isArray());
    // Around a list of timed records, numbers without a time are counts and the like.
    boolean wrapper =
        context.time() == Times.NONE
            && origin.time() == Times.NONE
            && fields.rest().stream().anyMatch(Field::holdsRecords);
    for (Field field : fields.rest()) {
      if (field.holdsRecords()) {
        children(field, context, origin);
      } else if (!wrapper && isValue(field, anyNumber, origin)) {
        taken++;
        collector.part(() -> value(field, fields.isBad(field), context, origin));
      } else if (valueFields.isEmpty() && field.node().isBoolean()) {
        collector.skip(field.path(), field.path(), true);
      } else if (valueFields.isEmpty() && !wrapper && !field.node().isNull()) {
        collector.skip(field.path(), streamOf(field, context, origin), false);
      }
    }
  }

  /** An object in a list that has no source or time of its own is named by its place. */
  private void children(Field list, Context context, Origin origin) {
    for (int i = 0; i < list.node().size(); i++) {
      JsonNode child = list.node().path(i);
      String place = SeriesName.join(context.place(), list.name() + "." + i);
      Context inner =
          new Context(context.source, context.sourceFields, context.group, context.time, place);
      collector.part(() -> record(child, list.path() + ".", inner, origin));
    }
  }

  private static String textOf(List<Field> fields, String between) {
    return fields.stream()
        .map(field -> SeriesName.trimmed(field.node().asText()))
        .collect(Collectors.joining(between));
  }

  /** A null or a word stands for a number where the name or earlier records suggest so. */
  private boolean isValue(Field field, boolean anyNumber, Origin origin) {
    JsonNode node = field.node();
    if (!valueFields.isEmpty()) {
      return valueFields.stream().anyMatch(field::isAt);
    } else if (field.meaning().identifier()
        || (field.meaning().timeRank() > 1 && !Vocabulary.mayNameDuration(field.key()))
        || (field.meaning().timeRank() > 0 && node.asDouble() > 1e9)) {
      return false;
    } else if (node.isArray()) {
      return node.valueStream().anyMatch(JsonNode::isNumber)
          && node.valueStream().allMatch(item -> item.isNumber() || item.isNull());
    } else if (node.isNull()) {
      return field.meaning().value() || !anyNumber || origin.history().heldNumbers(field.path());
    } else if (!node.isTextual()) {
      return node.isNumber();
    }
    return field.meaning().value()
        ? !anyNumber || isQuotedNumber(field)
        : origin.history().heldNumbers(field.path()) || isQuotedNumber(field);
  }

  /** Digits in a tag, or with a zero in front, are a code. */
  private static boolean isQuotedNumber(Field field) {
    String text = field.node().asText().strip();
    return !Double.isNaN(Numbers.parse(text))
        && (field.meaning().value() || !(field.isTag() || CODE.matcher(text).matches()));
  }

  private static String streamOf(Field field, Context context, Origin origin) {
    String owner =
        SeriesName.join(
            context.source().isEmpty() ? origin.scope() : context.source(), context.place());
    return field.meaning().value() && field.parents().isEmpty() && !owner.isEmpty()
        ? owner
        : SeriesName.join(owner, field.name());
  }

  private void value(Field field, boolean isBad, Context context, Origin origin) {
    boolean hasSource = !context.source().isEmpty();
    // A null in place of a list is no missing reading.
    String path = field.node().isArray() ? field.path() + "[]" : field.path();
    boolean isStray =
        !hasSource && origin.stream().isEmpty() && origin.history().usuallyHasSource(path);
    if (field.node().isNumber() || field.node().isArray() || isQuotedNumber(field)) {
      origin.history().addNumber(path, hasSource);
    }
    if (isStray) {
      throw new Rejection(
          Cause.STREAM,
          "the record names no device or sensor, as the others with "
              + Quote.of(field.path())
              + " do");
    } else if (context.sourceFields() < streamFields.size()) {
      throw new Rejection(
          Cause.STREAM,
          "no field " + Quote.list(streamFields) + " to name the stream; correct --stream-field");
    } else if (context.time() == Times.NONE && !timeFields.isEmpty()) {
      throw new Rejection(
          Cause.TIME,
          "no field " + Quote.list(timeFields) + " with the time; correct --time-field");
    }
    String stream = streamOf(field, context, origin);
    long time = context.time() == Times.NONE ? origin.time() : context.time();
    if (!collector.wants(stream)) {
      return;
    } else if (isBad) {
      collector.reading(stream, context.group(), time, Double.NaN);
    } else if (field.node().isArray()) {
      double[] samples =
          field.node().valueStream().mapToDouble(collector.literals()::number).toArray();
      collector.batch(stream, context.group(), time, samples);
    } else {
      try {
        collector.reading(stream, context.group(), time, collector.literals().number(field.node()));
      } catch (Rejection unusable) {
        throw field.node().isTextual() && !field.meaning().value() ? unusable.of(stream) : unusable;
      }
    }
  }

  /**
   * What a record hands down to those in its lists.
   *
   * @param sourceFields the number of fields that make up the source
   * @param place names a record that has no source or time of its own
   */
  private record Context(String source, int sourceFields, String group, long time, String place) {}
}
