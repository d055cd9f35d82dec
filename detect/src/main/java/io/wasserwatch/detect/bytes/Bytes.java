package io.wasserwatch.detect.bytes;

import io.wasserwatch.sketch.Varint;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Writes and reads the small values that every stored format is made of. None may ever change. */
public final class Bytes {

  private Bytes() {}

  public static void writeCount(DataOutput out, long count) throws IOException {
    Varint.write(out, count);
  }

  public static long readCount(DataInput in) throws IOException {
    return Varint.read(in);
  }

  public static int readSize(DataInput in) throws IOException {
    return Varint.readSize(in);
  }

  public static void writeBytes(DataOutput out, byte[] bytes) throws IOException {
    writeCount(out, bytes.length);
    out.write(bytes);
  }

  public static byte[] readBytes(DataInput in) throws IOException {
    byte[] bytes = new byte[readSize(in)];
    in.readFully(bytes);
    return bytes;
  }

  public static void writeDoubles(DataOutput out, double[] values) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(values.length * Double.BYTES);
    buffer.asDoubleBuffer().put(values);
    writeBytes(out, buffer.array());
  }

  public static double[] readDoubles(DataInput in) throws IOException {
    DoubleBuffer buffer = ByteBuffer.wrap(readBytes(in)).asDoubleBuffer();
    double[] values = new double[buffer.remaining()];
    buffer.get(values);
    return values;
  }

  /**
   * Writes the steps between the numbers, so that times and offsets take a byte or two each, and
   * next to nothing where they rise evenly.
   */
  public static void writeSteps(DataOutput out, long[] numbers) throws IOException {
    writeCount(out, numbers.length);
    long previous = 0;
    for (int i = 0; i < numbers.length; ) {
      long step = numbers[i] - previous;
      int run = 1;
      while (i + run < numbers.length && numbers[i + run] - numbers[i + run - 1] == step) {
        run++;
      }
      writeCount(out, (step << 1) ^ (step >> 63));
      if (run > 1) {
        // A step that comes twice is followed by the count of its further repeats.
        writeCount(out, (step << 1) ^ (step >> 63));
        writeCount(out, run - 2L);
      }
      i += run;
      previous = numbers[i - 1];
    }
  }

  public static long[] readSteps(DataInput in) throws IOException {
    long[] numbers = new long[readSize(in)];
    long previous = 0;
    long stepBefore = 0;
    for (int i = 0; i < numbers.length; ) {
      long folded = readCount(in);
      long step = (folded >>> 1) ^ -(folded & 1);
      long run = i > 0 && step == stepBefore ? 1L + readSize(in) : 1;
      if (run > numbers.length - i) {
        throw new IOException("a stored run of steps is too long");
      }
      for (; run > 0; run--) {
        previous += step;
        numbers[i++] = previous;
      }
      stepBefore = step;
    }
    return numbers;
  }

  public static <T> void writeAll(DataOutput out, Collection<T> items, Writer<T> writer)
      throws IOException {
    writeCount(out, items.size());
    for (T item : items) {
      writer.write(item, out);
    }
  }

  public static <T> List<T> readAll(DataInput in, Reader<T> reader) throws IOException {
    List<T> items = new ArrayList<>();
    for (int left = readSize(in); left > 0; left--) {
      items.add(reader.read(in));
    }
    return items;
  }

  /** Writes the keys as steps, and then the values. */
  public static <T> void writeByTime(DataOutput out, NavigableMap<Long, T> map, Writer<T> writer)
      throws IOException {
    writeSteps(out, map.keySet().stream().mapToLong(Long::longValue).toArray());
    for (T value : map.values()) {
      writer.write(value, out);
    }
  }

  public static <T> void readByTime(DataInput in, NavigableMap<Long, T> into, Reader<T> reader)
      throws IOException {
    for (long time : readSteps(in)) {
      into.put(time, reader.read(in));
    }
  }

  public static <T> void writeByName(DataOutput out, SortedMap<String, T> map, Writer<T> writer)
      throws IOException {
    writeAll(
        out,
        map.entrySet(),
        (entry, to) -> {
          to.writeUTF(entry.getKey());
          writer.write(entry.getValue(), to);
        });
  }

  public static <T> SortedMap<String, T> readByName(DataInput in, Reader<T> reader)
      throws IOException {
    SortedMap<String, T> map = new TreeMap<>();
    for (int left = readSize(in); left > 0; left--) {
      map.put(in.readUTF(), reader.read(in));
    }
    return map;
  }

  public static <T> void writeOptional(DataOutput out, @Nullable T item, Writer<T> writer)
      throws IOException {
    out.writeBoolean(item != null);
    if (item != null) {
      writer.write(item, out);
    }
  }

  public static <T> @Nullable T readOptional(DataInput in, Reader<T> reader) throws IOException {
    return in.readBoolean() ? reader.read(in) : null;
  }

  /** Writes one value. */
  @FunctionalInterface
  public interface Writer<T> {
    void write(T value, DataOutput out) throws IOException;
  }

  /** Reads one value. */
  @FunctionalInterface
  public interface Reader<T> {
    T read(DataInput in) throws IOException;
  }
}
