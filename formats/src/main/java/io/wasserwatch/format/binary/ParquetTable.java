package io.wasserwatch.format.binary;

import io.wasserwatch.format.text.Notes;
import io.wasserwatch.format.text.Quote;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;

/**
 * The rows of a Parquet file. A nested column is named by its path, and a list of numbers is one
 * cell.
 */
final class ParquetTable {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private ParquetTable() {}

  /** Takes further columns, each of one value. */
  static void copy(Path path, Map<String, String> constants, BinaryTables.Rows rows, Notes notes)
      throws IOException {
    try (ParquetFileReader file = open(path)) {
      MessageType schema = file.getFileMetaData().getSchema();
      Map<String, Long> leaves =
          schema.getColumns().stream()
              .collect(Collectors.groupingBy(column -> column.getPath()[0], Collectors.counting()));
      List<ColumnDescriptor> columns = new ArrayList<>();
      List<String> names = new ArrayList<>();
      Set<String> others = new LinkedHashSet<>();
      for (ColumnDescriptor column : schema.getColumns()) {
        String top = column.getPath()[0];
        boolean isList = column.getMaxRepetitionLevel() > 0;
        if (!isList || (isNumbers(column) && leaves.getOrDefault(top, 0L) == 1)) {
          columns.add(column);
          names.add(isList ? top : String.join(".", column.getPath()));
        } else {
          others.add(top);
        }
      }
      if (!others.isEmpty()) {
        notes.warn(
            "Left out as maps, or lists of other things than numbers: " + Quote.list(others) + ".");
      }

      Map<String, String> added = new TreeMap<>(constants);
      names.forEach(added::remove);
      rows.add(Stream.concat(names.stream(), added.keySet().stream()).toList());
      GroupConverter converter = new GroupRecordConverter(schema).getRootConverter();
      String writer = file.getFileMetaData().getCreatedBy();
      PageReadStore group;
      while ((group = file.readNextRowGroup()) != null) {
        ColumnReadStoreImpl store = new ColumnReadStoreImpl(group, converter, schema, writer);
        List<ColumnReader> readers = columns.stream().map(store::getColumnReader).toList();
        for (long left = group.getRowCount(); left > 0; left--) {
          rows.add(
              Stream.concat(readers.stream().map(ParquetTable::nextCell), added.values().stream())
                  .toList());
        }
      }
    }
  }

  /** The library fails on a logical type that is newer than itself, so the footer loses those. */
  private static ParquetFileReader open(Path path) throws IOException {
    LocalInputFile file = new LocalInputFile(path);
    ParquetMetadata footer;
    try (SeekableInputStream in = file.newStream()) {
      in.seek(file.getLength() - 8);
      in.seek(file.getLength() - 8 - BytesUtils.readIntLittleEndian(in));
      FileMetaData raw = Util.readFileMetaData(new BufferedInputStream(in));
      raw.getSchema().stream()
          .filter(column -> column.isSetLogicalType() && !column.getLogicalType().isSet())
          .forEach(SchemaElement::unsetLogicalType);
      footer = new ParquetMetadataConverter().fromParquetMetadata(raw);
    }
    return ParquetFileReader.open(
        file,
        footer,
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .withCodecFactory(new Codecs())
            .build(),
        file.newStream());
  }

  private static boolean isNumbers(ColumnDescriptor column) {
    PrimitiveType type = column.getPrimitiveType();
    return column.getMaxRepetitionLevel() == 1
        && type.getPrimitiveTypeName().name().matches("FLOAT|DOUBLE|INT32|INT64")
        && !String.valueOf(type.getLogicalTypeAnnotation()).matches("(TIME|DATE).*");
  }

  private static String nextCell(ColumnReader column) {
    String first = text(column);
    column.consume();
    if (column.getDescriptor().getMaxRepetitionLevel() == 0
        || (first.isEmpty() && column.getCurrentRepetitionLevel() == 0)) {
      return first;
    }
    StringJoiner list = new StringJoiner(",", "[", "]").add(first.isEmpty() ? "null" : first);
    for (; column.getCurrentRepetitionLevel() > 0; column.consume()) {
      String item = text(column);
      list.add(item.isEmpty() ? "null" : item);
    }
    return list.toString();
  }

  private static String text(ColumnReader cell) {
    PrimitiveType type = cell.getDescriptor().getPrimitiveType();
    if (cell.getCurrentDefinitionLevel() < cell.getDescriptor().getMaxDefinitionLevel()) {
      return "";
    }
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> Boolean.toString(cell.getBoolean());
      case FLOAT -> Float.toString(cell.getFloat());
      case DOUBLE -> Double.toString(cell.getDouble());
      case INT32 -> type.stringifier().stringify(cell.getInteger());
      case INT64 -> type.stringifier().stringify(cell.getLong());
      case INT96 -> impalaTime(cell.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN));
      case BINARY, FIXED_LEN_BYTE_ARRAY ->
          type.getLogicalTypeAnnotation() == null
              ? cell.getBinary().toStringUsingUTF8()
              : type.stringifier().stringify(cell.getBinary());
    };
  }

  /** Nanoseconds of the day, and a Julian day. */
  private static String impalaTime(ByteBuffer bytes) {
    long nanos = bytes.getLong();
    return Instant.ofEpochSecond((bytes.getInt() - JULIAN_DAY_OF_1970) * 86_400, nanos).toString();
  }
}
