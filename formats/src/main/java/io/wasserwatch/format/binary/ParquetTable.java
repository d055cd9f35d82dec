package io.wasserwatch.format.binary;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;

/** The rows of a Parquet file. A nested column is named by its path, and a list is left out. */
final class ParquetTable {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private ParquetTable() {}

  static void read(Path path, BinaryTables.Tables tables) throws IOException {
    tables.add("", rows -> copy(path, rows));
  }

  private static void copy(Path path, BinaryTables.Rows rows) throws IOException {
    try (ParquetFileReader file =
        ParquetFileReader.open(
            new LocalInputFile(path),
            ParquetReadOptions.builder(new PlainParquetConfiguration())
                .withCodecFactory(new Codecs())
                .build())) {
      MessageType schema = file.getFileMetaData().getSchema();
      List<ColumnDescriptor> columns =
          schema.getColumns().stream()
              .filter(column -> column.getMaxRepetitionLevel() == 0)
              .toList();
      rows.add(columns.stream().map(column -> String.join(".", column.getPath())).toList());
      for (PageReadStore group = file.readNextRowGroup();
          group != null;
          group = file.readNextRowGroup()) {
        ColumnReadStoreImpl store =
            new ColumnReadStoreImpl(
                group,
                new GroupRecordConverter(schema).getRootConverter(),
                schema,
                file.getFileMetaData().getCreatedBy());
        List<ColumnReader> readers = columns.stream().map(store::getColumnReader).toList();
        for (long left = group.getRowCount(); left > 0; left--) {
          rows.add(readers.stream().map(ParquetTable::text).toList());
          readers.forEach(ColumnReader::consume);
        }
      }
    }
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
