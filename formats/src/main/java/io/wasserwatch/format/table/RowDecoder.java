package io.wasserwatch.format.table;

import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.format.DeadLetter.Cause;
import io.wasserwatch.format.TableShape;
import io.wasserwatch.format.decode.FileOrigin;
import io.wasserwatch.format.decode.Limits;
import io.wasserwatch.format.decode.ObservationCollector;
import io.wasserwatch.format.decode.Rejection;
import io.wasserwatch.format.decode.SeriesName;
import io.wasserwatch.format.text.Quality;
import io.wasserwatch.format.text.Quote;
import io.wasserwatch.format.text.RecordBytes;
import io.wasserwatch.format.text.RepeatedHour;
import io.wasserwatch.format.text.Times;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the rows that stand under one header. */
final class RowDecoder {
  private final TableFile schema;
  private final ColumnRoles roles;
  private final List<String> names;
  private final FileOrigin origin;
  private final ObservationCollector collector;
  private final RowTimeParser clock;

  /** Shows whether a row states its zone; null if the table's zone has no summer time. */
  private final @Nullable RowTimeParser zoneProbe;

  private final int[] keys;
  private final int[] inferredKeys;
  private final int group;
  private final List<Value> values = new ArrayList<>();
  private final double @Nullable [] places;

  RowDecoder(
      TableFile schema, List<String> names, FileOrigin origin, ObservationCollector collector) {
    this.schema = schema;
    this.names = names;
    this.origin = origin;
    this.collector = collector;
    roles = schema.roles();
    clock = new RowTimeParser(schema.timing(), names);
    TimeColumns timing = schema.timing();
    zoneProbe =
        timing.zone() instanceof ZoneOffset
            ? null
            : new RowTimeParser(timing.with(timing.order(), RepeatedHour.NOWHERE), names);
    List<String> keyNames = roles.keysUnder(names);
    keys = keyNames.stream().mapToInt(names::indexOf).toArray();
    inferredKeys = roles.keys().stream().mapToInt(names::indexOf).toArray();
    group = roles.group() == null ? -1 : names.indexOf(roles.group());
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      NumberStyle style = keyNames.contains(name) ? null : roles.styleOf(name);
      if (style != null) {
        String stream = SeriesName.join(origin.scope(), name);
        values.add(new Value(i, name, stream, style, name.equals(roles.bare()), badRows(name)));
      }
    }
    double[] header =
        values.stream().mapToDouble(value -> value.style().decimal().parse(value.name())).toArray();
    boolean rising = IntStream.range(1, header.length).allMatch(i -> header[i] > header[i - 1]);
    places = rising ? header : null;
  }

  List<String> names() {
    return names;
  }

  private Predicate<Row> badRows(String column) {
    Predicate<Row> isBad = row -> false;
    for (ColumnRoles.QualityColumn quality : roles.qualities()) {
      int place = names.indexOf(quality.name());
      if (quality.subject().isEmpty() || quality.subject().equals(column)) {
        isBad =
            isBad.or(row -> Quality.saysBad(quality.name(), row.cell(place), quality.opcCodes()));
      }
    }
    return isBad;
  }

  private void requireCells(Row row) {
    switch (row.fault()) {
      case OPEN_QUOTE ->
          throw new Rejection(Cause.SYNTAX, "a quote is not closed where its cell ends");
      case TOO_LONG -> throw Limits.tooLong();
      case TOO_WIDE -> throw Limits.passed(Limits.COLUMNS, "columns");
      case NONE -> {}
    }
    int cells = row.cells().size();
    boolean lacksValues = !values.isEmpty() && cells <= values.get(values.size() - 1).column();
    // Cells may have slipped into the wrong columns, so none can be trusted.
    if (row.filledWidth() > names.size() || (lacksValues && !schema.ragged())) {
      throw new Rejection(
          Cause.SYNTAX,
          "the row has " + cells + " cells, and the table " + names.size() + " columns");
    }
  }

  void read(Row row) {
    requireCells(row);
    boolean snapshot = schema.shape() == TableShape.SNAPSHOTS;
    long time =
        schema.timing().columns().isEmpty() || (snapshot && !schema.timing().isDated())
            ? origin.rowTime()
            : clock.time(row);
    if (time == Times.NONE) {
      throw new Rejection(
          Cause.TIME, Quote.of(clock.text(row)) + " is not a time like the others in its column");
    } else if (clock.zoneDoubt() != null) {
      throw new Rejection(Cause.TIME, Quote.of(clock.text(row)) + " " + clock.zoneDoubt());
    }
    if (zoneProbe != null && schema.timing().isDated() && zoneProbe.time(row) != time) {
      collector.literals().repeatedHour().note(time, schema.timing().zone());
    }
    String source = keys.length == 0 ? "" : roles.influx() ? series(row) : source(row);
    if (schema.shape() == TableShape.CURVES || schema.shape() == TableShape.BATCHES) {
      whole(row, keys.length == 0 ? origin.label() : source, time);
      return;
    }
    for (Value value : values) {
      // In a long table, a further column need not concern every stream.
      if (value.bare() || roles.bare() == null || !row.cell(value.column()).isEmpty()) {
        String stream =
            keys.length == 0 ? value.stream() : value.bare() ? source : source + "/" + value.name();
        cell(row, value, stream, time);
      }
    }
  }

  private void cell(Row row, Value value, String stream, long time) {
    try {
      if (collector.wants(stream)
          && !(value.bare()
              && roles.isText(row, inferredKeys)
              && Double.isNaN(value.style().parse(row.cell(value.column()))))) {
        if (value.style().lists()) {
          double[] list =
              value.isBad().test(row) ? null : NumberStyle.list(row.cell(value.column()));
          collector.batch(
              stream,
              row.cell(group),
              time,
              list == null ? new double[] {number(row, value)} : list);
        } else {
          collector.reading(stream, row.cell(group), time, number(row, value));
        }
      }
    } catch (Rejection unusable) {
      collector.reject(unusable.of(stream));
    }
  }

  /** Empty cells at the end of a row mean that its curve is shorter than others. */
  private void whole(Row row, String stream, long time) {
    double[] numbers = values.stream().mapToDouble(value -> number(row, value)).toArray();
    int length = numbers.length;
    while (places == null && length > 1 && Double.isNaN(numbers[length - 1])) {
      length--;
    }
    if (schema.shape() == TableShape.BATCHES) {
      collector.batch(stream, row.cell(group), time, numbers);
    } else {
      double[] x = places == null ? null : places.clone();
      collector.curve(stream, row.cell(group), time, x, Arrays.copyOf(numbers, length));
    }
  }

  private double number(Row row, Value value) {
    if (value.isBad().test(row)) {
      return Double.NaN;
    }

    String cell = row.cell(value.column());
    double number = value.style().parse(cell);
    return Double.isNaN(number) && !cell.equals(value.style().marker())
        ? collector.literals().word(cell)
        : number;
  }

  private String source(Row row) {
    String source = "";
    for (int key : keys) {
      source = SeriesName.join(source, row.cell(key));
    }
    if (source.isEmpty()) {
      throw new Rejection(Cause.STREAM, "no stream name in " + Quote.list(roles.keys()));
    } else if (source.indexOf('\uFFFD') >= 0
        && RecordBytes.text(row.bytes(), 0, row.bytes().length) == null) {
      throw new Rejection(Cause.SYNTAX, "not UTF-8, as the rows above are; give --encoding");
    }
    return source;
  }

  private String series(Row row) {
    SortedMap<String, String> tags = new TreeMap<>();
    for (int key : keys) {
      tags.put(names.get(key), row.cell(key));
    }
    String measurement = requireNonNullElse(tags.remove("_measurement"), "");
    String field = requireNonNullElse(tags.remove("_field"), "");
    return SeriesName.join(collector.series(measurement, tags, 0), field);
  }

  /** A column of numbers, and its stream if the table is a wide one. */
  private record Value(
      int column,
      String name,
      String stream,
      NumberStyle style,
      boolean bare,
      Predicate<Row> isBad) {}
}
