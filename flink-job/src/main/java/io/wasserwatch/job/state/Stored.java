package io.wasserwatch.job.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.duplicate.DuplicateDetector;
import io.wasserwatch.detect.duplicate.WatchList;
import io.wasserwatch.detect.outlier.Company;
import io.wasserwatch.detect.outlier.OutlierDetector;
import io.wasserwatch.detect.replay.ReplayDetector;
import io.wasserwatch.detect.silence.Ending;
import io.wasserwatch.detect.silence.Pulse;
import io.wasserwatch.detect.silence.SilenceDetector;
import io.wasserwatch.job.format.DeadLetter;
import io.wasserwatch.job.format.Message;
import io.wasserwatch.window.Intake;
import io.wasserwatch.window.Series;
import io.wasserwatch.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * A type that is stored or shuffled, and its bytes. All of them are listed here. Savepoints know a
 * type by its name and the format's version, never by its class.
 *
 * @param mutable whether an operator changes values in place, so that a snapshot must copy them
 */
public record Stored<T>(
    String name,
    Class<?> type,
    boolean mutable,
    Bytes.Writer<T> writer,
    Bytes.VersionedReader<T> reader) {

  /** The version of the format that is written. */
  public static final int VERSION = Bytes.VERSION;

  private static final Map<String, Stored<?>> BY_NAME = new HashMap<>();

  public static final Stored<Message> MESSAGE =
      fixed("message", Message.class, Stored::writeMessage, Stored::readMessage);
  public static final Stored<DeadLetter> DEAD_LETTER =
      fixed("dead-letter", DeadLetter.class, Stored::writeLetter, Stored::readLetter);
  public static final Stored<Arrival> ARRIVAL =
      fixed("arrival", Arrival.class, Arrival::write, Arrival::read);
  public static final Stored<Bundle> BUNDLE =
      fixed("bundle", Bundle.class, Bundle::writeTo, Bundle::readFrom);
  public static final Stored<Series> SERIES =
      fixed("series", Series.class, Series::writeTo, Series::readFrom);
  public static final Stored<Window> WINDOW =
      fixed("window", Window.class, Window::writeTo, Window::readFrom);
  public static final Stored<Parcel> PARCEL =
      fixed("parcel", Parcel.class, Parcel::write, Parcel::read);
  public static final Stored<Alert> ALERT =
      listed(new Stored<>("alert", Alert.class, false, Alert::writeTo, Alert::readFrom));
  public static final Stored<Score> SCORE =
      fixed("score", Score.class, Score::writeTo, Score::readFrom);
  public static final Stored<Learned> LEARNED =
      listed(new Stored<>("learned", Learned.class, true, Learned::writeTo, Learned::readFrom));
  public static final Stored<Timed<Intake>> INTAKE =
      timed("intake", Intake::writeTo, Intake::readFrom);
  public static final Stored<Timed<WatchList>> WATCH_LIST =
      timed("watch-list", WatchList::writeTo, (in, version) -> WatchList.readFrom(in));
  public static final Stored<Timed<DuplicateDetector>> DUPLICATES =
      timed("duplicates", DuplicateDetector::writeTo, DuplicateDetector::readFrom);
  public static final Stored<Pulse> PULSE =
      fixed("pulse", Pulse.class, Pulse::writeTo, Pulse::readFrom);
  public static final Stored<Ending> ENDING =
      listed(new Stored<>("ending", Ending.class, false, Ending::writeTo, Ending::readFrom));
  public static final Stored<Timed<SilenceDetector>> SILENCE =
      timed("silence", SilenceDetector::writeTo, SilenceDetector::readFrom);
  public static final Stored<Timed<Company>> COMPANY =
      timed("company", Company::writeTo, Company::readFrom);
  public static final Stored<Timed<OutlierDetector>> OUTLIERS =
      timed("outliers", OutlierDetector::writeTo, OutlierDetector::readFrom);
  public static final Stored<ReplayDetector> REPLAYS =
      listed(
          new Stored<>(
              "replays",
              ReplayDetector.class,
              true,
              ReplayDetector::writeTo,
              ReplayDetector::readFrom));

  /** Refuses bytes that a later release wrote. */
  public static void requireKnown(int version) throws IOException {
    if (version > VERSION) {
      throw new IOException(
          "the state has format version "
              + version
              + ", from a later release; this one reads up to "
              + VERSION);
    }
  }

  /** The type as Flink knows it. */
  public TypeInformation<T> info() {
    return new StoredTypeInformation<>(name);
  }

  @SuppressWarnings("unchecked") // A name is only ever taken from the type that it stands for.
  static <T> Stored<T> named(String name) {
    return (Stored<T>) requireNonNull(BY_NAME.get(name), name);
  }

  private static <T> Stored<T> listed(Stored<T> stored) {
    BY_NAME.put(stored.name, stored);
    return stored;
  }

  /** An immutable type whose bytes are the same in every version. */
  private static <T> Stored<T> fixed(
      String name, Class<T> type, Bytes.Writer<T> writer, Bytes.Reader<T> reader) {
    return listed(new Stored<>(name, type, false, writer, (in, version) -> reader.read(in)));
  }

  private static <T> Stored<Timed<T>> timed(
      String name, Bytes.Writer<T> writer, Bytes.VersionedReader<T> reader) {
    return listed(
        new Stored<>(
            name,
            Timed.class,
            true,
            (timed, out) -> {
              writer.write(timed.value(), out);
              out.writeLong(timed.timer());
            },
            (in, version) -> new Timed<>(reader.read(in, version), in.readLong())));
  }

  private static void writeMessage(Message message, DataOutput out) throws IOException {
    out.writeUTF(message.topic());
    out.writeInt(message.partition());
    out.writeLong(message.offset());
    out.writeLong(message.timestamp());
    Bytes.writeOptional(out, message.key(), (bytes, to) -> Bytes.writeBytes(to, bytes));
    Bytes.writeOptional(out, message.value(), (bytes, to) -> Bytes.writeBytes(to, bytes));
  }

  private static Message readMessage(DataInput in) throws IOException {
    return new Message(
        in.readUTF(),
        in.readInt(),
        in.readLong(),
        in.readLong(),
        Bytes.readOptional(in, Bytes::readBytes),
        Bytes.readOptional(in, Bytes::readBytes));
  }

  private static void writeLetter(DeadLetter letter, DataOutput out) throws IOException {
    out.writeUTF(letter.cause().name());
    Bytes.writeBytes(out, letter.reason().getBytes(UTF_8));
    Bytes.writeBytes(out, letter.source().getBytes(UTF_8));
    Bytes.writeBytes(out, letter.original());
  }

  private static DeadLetter readLetter(DataInput in) throws IOException {
    return new DeadLetter(
        DeadLetter.Cause.valueOf(in.readUTF()),
        new String(Bytes.readBytes(in), UTF_8),
        new String(Bytes.readBytes(in), UTF_8),
        Bytes.readBytes(in));
  }
}
