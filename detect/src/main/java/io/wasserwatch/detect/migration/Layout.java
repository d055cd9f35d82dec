package io.wasserwatch.detect.migration;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * Reads and writes a record as its components, in their order, so that a record's declaration is
 * the whole description of its bytes.
 *
 * <p>Primitives and strings are as {@link DataOutput} writes them. Arrays, {@code List}, {@code
 * Optional}, {@code NavigableMap} (by time) and {@code SortedMap} (by name) are as {@link Bytes}
 * writes them. A sealed interface is one byte, the {@link Tag} of the record that follows.
 */
final class Layout {
  /** Replaces a member of a sealed interface, wherever it is nested, when it is written. */
  private final UnaryOperator<Object> replacement;

  private Layout(UnaryOperator<Object> replacement) {
    this.replacement = replacement;
  }

  /** A {@code long} in seven bits a byte. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.RECORD_COMPONENT)
  @interface Count {}

  /** This many bytes, with no length before them. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.RECORD_COMPONENT)
  @interface Fixed {
    int value();
  }

  /** A value with the number of its bytes before it. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.RECORD_COMPONENT)
  @interface Framed {}

  /** The byte that tells a record from the others of its sealed interface. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.TYPE)
  @interface Tag {
    int value();
  }

  /** A record that writes itself, and has a static {@code read(DataInput)} if it is ever read. */
  interface Irregular {
    void write(DataOutput out) throws IOException;
  }

  /** Asking a class for its components is slow. */
  private static final ClassValue<RecordComponent[]> COMPONENTS =
      new ClassValue<>() {
        @Override
        protected RecordComponent[] computeValue(Class<?> type) {
          return type.getRecordComponents();
        }
      };

  static <T> T read(Class<T> type, DataInput in) throws IOException {
    return type.cast(readValue(type, in));
  }

  private static Object readValue(Type type, DataInput in) throws IOException {
    if (type instanceof ParameterizedType generic) {
      Bytes.Reader<Object> element = from -> readValue(elementOf(generic), from);
      if (generic.getRawType() == Optional.class) {
        return Optional.ofNullable(Bytes.readOptional(in, element));
      } else if (generic.getRawType() == SortedMap.class) {
        return Bytes.readByName(in, element);
      } else if (generic.getRawType() == NavigableMap.class) {
        NavigableMap<Long, Object> byTime = new TreeMap<>();
        Bytes.readByTime(in, byTime, element);
        return byTime;
      }
      return Bytes.readAll(in, element);
    }
    Class<?> plain = (Class<?>) type;
    return switch (plain.getSimpleName()) {
      case "boolean" -> in.readBoolean();
      case "byte" -> in.readByte();
      case "int" -> in.readInt();
      case "long", "Long" -> in.readLong();
      case "double", "Double" -> in.readDouble();
      case "String" -> in.readUTF();
      case "byte[]" -> Bytes.readBytes(in);
      case "long[]" -> Bytes.readSteps(in);
      case "double[]" -> Bytes.readDoubles(in);
      default -> readRecord(plain.isSealed() ? tagged(plain, in.readByte()) : plain, in);
    };
  }

  private static Class<?> tagged(Class<?> family, byte tag) throws IOException {
    for (Class<?> member : family.getPermittedSubclasses()) {
      if (tagOf(member) == tag) {
        return member;
      }
    }
    throw new IOException("a stored " + family.getSimpleName() + " is of no known kind");
  }

  private static Object readRecord(Class<?> type, DataInput in) throws IOException {
    try {
      if (Irregular.class.isAssignableFrom(type)) {
        return type.getDeclaredMethod("read", DataInput.class).invoke(null, in);
      }
      RecordComponent[] components = COMPONENTS.get(type);
      Object[] values = new Object[components.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = readComponent(components[i], in);
      }
      return type.getDeclaredConstructors()[0].newInstance(values);
    } catch (ReflectiveOperationException damaged) {
      throw new IOException("a stored " + type.getSimpleName() + " cannot be read", damaged);
    }
  }

  private static Object readComponent(RecordComponent component, DataInput in) throws IOException {
    Fixed fixed = component.getAnnotation(Fixed.class);
    if (fixed != null) {
      byte[] bytes = new byte[fixed.value()];
      in.readFully(bytes);
      return bytes;
    } else if (component.isAnnotationPresent(Count.class)) {
      return Bytes.readCount(in);
    } else if (component.isAnnotationPresent(Framed.class)) {
      Bytes.readSize(in);
    }
    return readValue(component.getGenericType(), in);
  }

  /** The bytes of a value, which begin with its tag if it has one. */
  static byte[] bytesOf(Object record, UnaryOperator<Object> replacement) {
    return new Layout(replacement).write(record);
  }

  static byte[] bytesOf(Object record) {
    return bytesOf(record, UnaryOperator.identity());
  }

  private byte[] write(Object record) {
    return ByteArrays.write(
        record,
        (value, out) -> {
          if (value.getClass().isAnnotationPresent(Tag.class)) {
            out.writeByte(tagOf(value.getClass()));
          }
          writeRecord(value, out);
        });
  }

  @SuppressWarnings("unchecked") // The declared type says which keys a map has.
  private void writeValue(Type type, Object value, DataOutput out) throws IOException {
    if (type instanceof ParameterizedType generic) {
      Bytes.Writer<Object> element = (one, to) -> writeValue(elementOf(generic), one, to);
      if (generic.getRawType() == Optional.class) {
        Bytes.writeOptional(out, ((Optional<Object>) value).orElse(null), element);
      } else if (generic.getRawType() == SortedMap.class) {
        Bytes.writeByName(out, (SortedMap<String, Object>) value, element);
      } else if (generic.getRawType() == NavigableMap.class) {
        Bytes.writeByTime(out, (NavigableMap<Long, Object>) value, element);
      } else {
        Bytes.writeAll(out, (List<Object>) value, element);
      }
      return;
    }
    Class<?> plain = (Class<?>) type;
    switch (plain.getSimpleName()) {
      case "boolean" -> out.writeBoolean((Boolean) value);
      case "byte" -> out.writeByte((Byte) value);
      case "int" -> out.writeInt((Integer) value);
      case "long", "Long" -> out.writeLong((Long) value);
      case "double", "Double" -> out.writeDouble((Double) value);
      case "String" -> out.writeUTF((String) value);
      case "byte[]" -> Bytes.writeBytes(out, (byte[]) value);
      case "long[]" -> Bytes.writeSteps(out, (long[]) value);
      case "double[]" -> Bytes.writeDoubles(out, (double[]) value);
      default -> {
        Object written = plain.isSealed() ? replacement.apply(value) : value;
        if (plain.isSealed()) {
          out.writeByte(tagOf(written.getClass()));
        }
        writeRecord(written, out);
      }
    }
  }

  private void writeRecord(Object record, DataOutput out) throws IOException {
    if (record instanceof Irregular irregular) {
      irregular.write(out);
      return;
    }
    for (RecordComponent component : COMPONENTS.get(record.getClass())) {
      Object value = valueOf(component, record);
      if (component.isAnnotationPresent(Fixed.class)) {
        out.write((byte[]) value);
      } else if (component.isAnnotationPresent(Count.class)) {
        Bytes.writeCount(out, (Long) value);
      } else if (component.isAnnotationPresent(Framed.class)) {
        Bytes.writeBytes(out, write(value));
      } else {
        writeValue(component.getGenericType(), value, out);
      }
    }
  }

  private static Object valueOf(RecordComponent component, Object record) {
    try {
      return component.getAccessor().invoke(record);
    } catch (ReflectiveOperationException impossible) {
      throw new LinkageError(component + " is not accessible", impossible);
    }
  }

  private static Type elementOf(ParameterizedType container) {
    Type[] arguments = container.getActualTypeArguments();
    return arguments[arguments.length - 1];
  }

  private static int tagOf(Class<?> member) {
    return requireNonNull(member.getAnnotation(Tag.class)).value();
  }
}
