package io.wasserwatch.detect.bytes;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads a value as its fields, in the order of their declaration. So a declaration is
 * the whole description of its bytes, and to change one is to change the state's format.
 *
 * <ul>
 *   <li>Primitives and strings are as {@link DataOutput} writes them. Arrays, {@code List}, {@code
 *       Optional}, {@code NavigableMap} (by time) and {@code SortedMap} (by name) are as {@link
 *       Bytes} writes them.
 *   <li>An enum is its name, and a {@code @Nullable} field is like an {@code Optional}.
 *   <li>A sealed interface is one byte, the {@link Tag} of the record that follows.
 *   <li>A type that has {@code writeTo} and a static {@code readFrom} is written and read by those.
 *   <li>Any other is made by the constructor that takes its first fields. Transient fields are left
 *       out.
 * </ul>
 */
public final class Layout {
  private static final Layout PLAIN = new Layout(UnaryOperator.identity());

  private final UnaryOperator<Object> replacement;
  private final Map<Class<?>, Form<?>> forms = new ConcurrentHashMap<>();

  /**
   * A layout that replaces each member of a sealed interface when it writes one, wherever that is
   * nested.
   */
  public Layout(UnaryOperator<Object> replacement) {
    this.replacement = replacement;
  }

  /** An {@code int} or a {@code long} in seven bits a byte. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.FIELD)
  public @interface Count {}

  /** This many bytes, with no length before them. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.FIELD)
  public @interface Fixed {
    int value();
  }

  /** A value with the number of its bytes before it. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.FIELD)
  public @interface Framed {}

  /** The class with the static methods that write and read the field's type. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.FIELD)
  public @interface By {
    Class<?> value();
  }

  /** The byte that tells a record from the others of its sealed interface. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.TYPE)
  public @interface Tag {
    int value();
  }

  private record Form<T>(Bytes.Writer<T> writer, Bytes.Reader<T> reader) {
    @SuppressWarnings("unchecked") // A form is only given values of the type that it was made for.
    void write(Object value, DataOutput out) throws IOException {
      writer.write((T) value, out);
    }
  }

  /** Writes a value, after its tag if it has one. */
  public static void write(Object value, DataOutput out) throws IOException {
    PLAIN.writeTagged(value, out);
  }

  public static <T> T read(Class<T> type, DataInput in) throws IOException {
    return type.cast(PLAIN.formOf(type).reader().read(in));
  }

  public static <T> Bytes.Reader<T> readerOf(Class<T> type) {
    return in -> read(type, in);
  }

  public static byte[] bytesOf(Object value) {
    return ByteArrays.write(value, Layout::write);
  }

  /** What a reader makes of a value's bytes. */
  public <T> T convert(Object value, Bytes.Reader<T> reader) {
    return ByteArrays.read(ByteArrays.write(value, this::writeTagged), reader);
  }

  private void writeTagged(Object value, DataOutput out) throws IOException {
    Tag tag = value.getClass().getAnnotation(Tag.class);
    if (tag != null) {
      out.writeByte(tag.value());
    }
    formOf(value.getClass()).write(value, out);
  }

  private Form<?> formOf(Type type) {
    if (type instanceof ParameterizedType container) {
      Type[] arguments = container.getActualTypeArguments();
      return containing(container.getRawType(), formOf(arguments[arguments.length - 1]));
    }
    Form<?> form = forms.get(type);
    if (form == null) {
      form = newForm((Class<?>) type);
      forms.put((Class<?>) type, form);
    }
    return form;
  }

  private static <T> Form<?> containing(Type container, Form<T> element) {
    Bytes.Writer<T> writer = element.writer();
    Bytes.Reader<T> reader = element.reader();
    if (container == Optional.class) {
      return new Form<Optional<T>>(
          (item, out) -> Bytes.writeOptional(out, item.orElse(null), writer),
          in -> Optional.ofNullable(Bytes.readOptional(in, reader)));
    } else if (container == SortedMap.class) {
      return new Form<SortedMap<String, T>>(
          (map, out) -> Bytes.writeByName(out, map, writer), in -> Bytes.readByName(in, reader));
    } else if (container == NavigableMap.class) {
      return new Form<NavigableMap<Long, T>>(
          (map, out) -> Bytes.writeByTime(out, map, writer),
          in -> {
            NavigableMap<Long, T> byTime = new TreeMap<>();
            Bytes.readByTime(in, byTime, reader);
            return byTime;
          });
    }
    return new Form<List<T>>(
        (all, out) -> Bytes.writeAll(out, all, writer), in -> Bytes.readAll(in, reader));
  }

  private Form<?> newForm(Class<?> type) {
    return switch (type.getSimpleName()) {
      case "boolean", "Boolean" ->
          new Form<>((one, out) -> out.writeBoolean(one), DataInput::readBoolean);
      case "byte" -> new Form<>((one, out) -> out.writeByte(one), DataInput::readByte);
      case "int" -> new Form<>((one, out) -> out.writeInt(one), DataInput::readInt);
      case "Integer" -> new Form<>((one, out) -> Bytes.writeCount(out, one), Bytes::readSize);
      case "long", "Long" -> new Form<>((one, out) -> out.writeLong(one), DataInput::readLong);
      case "double", "Double" ->
          new Form<>((one, out) -> out.writeDouble(one), DataInput::readDouble);
      case "String" -> new Form<String>((text, out) -> out.writeUTF(text), in -> in.readUTF());
      case "byte[]" -> new Form<>((all, out) -> Bytes.writeBytes(out, all), Bytes::readBytes);
      case "long[]" -> new Form<>((all, out) -> Bytes.writeSteps(out, all), Bytes::readSteps);
      case "double[]" -> new Form<>((all, out) -> Bytes.writeDoubles(out, all), Bytes::readDoubles);
      case "Object" -> family(type);
      default ->
          type.isSealed()
              ? family(type)
              : ownMethods(type).orElseGet(() -> type.isEnum() ? constants(type) : fields(type));
    };
  }

  /** A field of type {@code Object} is a family too, but can only be written. */
  private Form<Object> family(Class<?> family) {
    Map<Integer, Class<?>> members = new HashMap<>();
    membersOf(family)
        .forEach(
            member -> members.put(requireNonNull(member.getAnnotation(Tag.class)).value(), member));
    return new Form<>(
        (value, out) -> writeTagged(replacement.apply(value), out),
        in -> {
          Class<?> member = members.get((int) in.readByte());
          if (member == null) {
            throw unknown(family);
          }
          return formOf(member).reader().read(in);
        });
  }

  private static Stream<Class<?>> membersOf(Class<?> type) {
    return type.isSealed()
        ? Stream.of(type.getPermittedSubclasses()).flatMap(Layout::membersOf)
        : Stream.<Class<?>>of(type).filter(one -> one != Object.class);
  }

  private static Form<Object> constants(Class<?> type) {
    Map<String, Object> byName = new HashMap<>();
    Stream.of(type.getEnumConstants()).forEach(one -> byName.put(((Enum<?>) one).name(), one));
    return new Form<>(
        (one, out) -> out.writeUTF(((Enum<?>) one).name()),
        in -> Optional.ofNullable(byName.get(in.readUTF())).orElseThrow(() -> unknown(type)));
  }

  private static IOException unknown(Class<?> type) {
    return new IOException("a stored " + type.getSimpleName() + " is of no known kind");
  }

  @SuppressWarnings("NullAway") // Only a field that is declared nullable gets this form.
  private static <T> Form<T> orNull(Form<T> form) {
    return new Form<>(
        (item, out) -> Bytes.writeOptional(out, item, form.writer()),
        in -> Bytes.readOptional(in, form.reader()));
  }

  private static Optional<Form<Object>> ownMethods(Class<?> type) {
    return method(type, void.class, DataOutput.class)
        .map(
            writeTo ->
                new Form<>(
                    (value, out) -> call(() -> writeTo.invoke(value, out)), readerIn(type, type)));
  }

  private static Bytes.Reader<Object> readerIn(Class<?> owner, Class<?> type) {
    Method read = method(owner, type, DataInput.class).orElseThrow();
    return in -> call(() -> read.invoke(null, in));
  }

  private static Optional<Method> method(Class<?> owner, Class<?> result, Class<?>... parameters) {
    Optional<Method> found =
        Stream.of(owner.getDeclaredMethods())
            .filter(one -> !Modifier.isPrivate(one.getModifiers()) && one.getReturnType() == result)
            .filter(one -> Arrays.equals(one.getParameterTypes(), parameters))
            .findAny();
    found.ifPresent(one -> one.setAccessible(true));
    return found;
  }

  private Form<Object> fields(Class<?> type) {
    Field[] fields =
        Stream.of(type.getDeclaredFields())
            .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
            .toArray(Field[]::new);
    AccessibleObject.setAccessible(fields, true);
    Form<?>[] parts = Stream.of(fields).map(this::formOfField).toArray(Form<?>[]::new);
    Constructor<?> constructor = constructorOf(type, fields);
    return new Form<>(
        (value, out) -> {
          for (int i = 0; i < fields.length; i++) {
            Field field = fields[i];
            parts[i].write(call(() -> field.get(value)), out);
          }
        },
        in ->
            call(
                () -> {
                  Object[] first = new Object[constructor.getParameterCount()];
                  for (int i = 0; i < first.length; i++) {
                    first[i] = parts[i].reader().read(in);
                  }
                  Object value = constructor.newInstance(first);
                  for (int i = first.length; i < fields.length; i++) {
                    fields[i].set(value, parts[i].reader().read(in));
                  }
                  return value;
                }));
  }

  private static Constructor<?> constructorOf(Class<?> type, Field[] fields) {
    Class<?>[] types = Stream.of(fields).map(Field::getType).toArray(Class<?>[]::new);
    Constructor<?> constructor =
        Stream.of(type.getDeclaredConstructors())
            .filter(
                one ->
                    Arrays.equals(
                        one.getParameterTypes(), Arrays.copyOf(types, one.getParameterCount())))
            .max(Comparator.comparingInt(Constructor::getParameterCount))
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "no constructor of " + type + " takes its first fields"));
    constructor.setAccessible(true);
    return constructor;
  }

  private Form<?> formOfField(Field field) {
    Class<?> type = field.getType();
    By by = field.getAnnotation(By.class);
    Fixed fixed = field.getAnnotation(Fixed.class);
    if (by != null) {
      Method write = method(by.value(), void.class, type, DataOutput.class).orElseThrow();
      return new Form<>(
          (value, out) -> call(() -> write.invoke(null, value, out)), readerIn(by.value(), type));
    } else if (fixed != null) {
      return new Form<byte[]>(
          (bytes, out) -> out.write(bytes),
          in -> {
            byte[] bytes = new byte[fixed.value()];
            in.readFully(bytes);
            return bytes;
          });
    } else if (field.isAnnotationPresent(Count.class)) {
      return type == int.class
          ? formOf(Integer.class)
          : new Form<>((count, out) -> Bytes.writeCount(out, count), Bytes::readCount);
    } else if (field.isAnnotationPresent(Framed.class)) {
      return new Form<Object>(
          (value, out) -> Bytes.writeBytes(out, bytesOf(value)),
          in -> ByteArrays.read(Bytes.readBytes(in), readerOf(type)));
    }
    Form<?> form = formOf(field.getGenericType());
    return field.getAnnotatedType().isAnnotationPresent(Nullable.class) ? orNull(form) : form;
  }

  private interface Reflective {
    Object call() throws IOException, ReflectiveOperationException;
  }

  /**
   * Flink's sorter learns that its memory is full from an {@code EOFException}, so none is wrapped.
   */
  private static Object call(Reflective reflective) throws IOException {
    try {
      return reflective.call();
    } catch (InvocationTargetException failed) {
      throw failed.getCause() instanceof IOException own ? own : new IOException(failed.getCause());
    } catch (ReflectiveOperationException impossible) {
      throw new LinkageError("a stored type is not accessible", impossible);
    }
  }
}
