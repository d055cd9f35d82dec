package io.wasserwatch.job.state;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.copy.CopyState;
import io.wasserwatch.detect.copy.HashBucket;
import io.wasserwatch.detect.copy.RecentWindows;
import io.wasserwatch.detect.copy.ReplayPast;
import io.wasserwatch.detect.copy.ReplayState;
import io.wasserwatch.detect.copy.Subscriptions;
import io.wasserwatch.detect.drift.DriftSerializer;
import io.wasserwatch.detect.drift.SampledPast;
import io.wasserwatch.detect.drift.Score;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.incident.IncidentStore;
import io.wasserwatch.detect.join.DuplicateState;
import io.wasserwatch.detect.join.SimilarityJoin;
import io.wasserwatch.detect.joint.DeviceWindows;
import io.wasserwatch.detect.joint.JointState;
import io.wasserwatch.detect.joint.SensorReadings;
import io.wasserwatch.detect.limit.LimitState;
import io.wasserwatch.detect.peer.PeerMember;
import io.wasserwatch.detect.peer.PeerState;
import io.wasserwatch.detect.signal.Signal;
import io.wasserwatch.detect.silence.Heartbeat;
import io.wasserwatch.detect.silence.SilenceReport;
import io.wasserwatch.detect.silence.SilenceState;
import io.wasserwatch.detect.silence.StreamEnd;
import io.wasserwatch.detect.silence.Successions;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowState;
import io.wasserwatch.detect.window.WindowStateSerializer;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.KafkaMessage;
import io.wasserwatch.job.control.StreamStatus;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Decision;
import io.wasserwatch.job.edge.KeyedMessage;
import io.wasserwatch.job.edge.OutputRecord;
import io.wasserwatch.job.edge.SourceRecord;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Every type that is stored or shuffled. Savepoints hold these names, so they never change. */
public final class Serializers {
  private static final Map<String, StoredType<?>> BY_NAME = new HashMap<>();

  public static final StoredType<KafkaMessage> KAFKA_MESSAGE =
      immutable(
          "message",
          KafkaMessage.class,
          SourceRecordSerializer::writeMessage,
          SourceRecordSerializer::readMessage);
  public static final StoredType<DeadLetter> DEAD_LETTER =
      immutable(
          "dead-letter",
          DeadLetter.class,
          SourceRecordSerializer::writeLetter,
          SourceRecordSerializer::readLetter);
  public static final StoredType<OutputRecord> OUTPUT_RECORD =
      immutable("output-record", OutputRecord.class, OutputRecord::writeTo, OutputRecord::readFrom);
  public static final StoredType<SourceRecord> SOURCE_RECORD =
      immutable(
          "arrival",
          SourceRecord.class,
          SourceRecordSerializer::write,
          SourceRecordSerializer::read);
  public static final StoredType<Bundle> BUNDLE =
      immutable(
          "bundle",
          Bundle.class,
          SourceRecordSerializer::writeBundle,
          SourceRecordSerializer::readBundle);
  public static final StoredType<Decision> DECISION = immutable("decision", Decision.class);
  public static final StoredType<Window> WINDOW =
      immutable("window", Window.class, Window::writeTo, Window::readFrom);
  private static final StoredType<KeyedMessage> KEYED_MESSAGE =
      immutable("parcel", KeyedMessage.class);
  public static final StoredType<Alert> ALERT = immutable("alert", Alert.class);
  public static final StoredType<Score> SCORE = immutable("score", Score.class);
  public static final StoredType<StreamStatus> STREAM_STATUS =
      immutable("stream-status", StreamStatus.class, StreamStatus::writeTo, StreamStatus::readFrom);
  public static final StoredType<Baseline> BASELINE =
      listed(
          new StoredType<>(
              "learned",
              Baseline.class,
              true,
              Serializers::writeBaseline,
              Serializers::readBaseline));
  public static final StoredType<SampledPast> SAMPLED_PAST =
      immutable("sampled-past", SampledPast.class, SampledPast::writeTo, SampledPast::readFrom);
  public static final StoredType<ValueWithTimer<WindowState>> WINDOW_STATE =
      withTimer("intake", WindowStateSerializer::write, WindowStateSerializer::read);
  public static final StoredType<ValueWithTimer<SimilarityJoin>> MATCHES =
      withTimer("matches", SimilarityJoin.class);
  public static final StoredType<ValueWithTimer<DuplicateState>> DUPLICATES =
      withTimer("duplicates", DuplicateState.class);
  public static final StoredType<Heartbeat> HEARTBEAT = immutable("pulse", Heartbeat.class);
  public static final StoredType<SilenceReport> SILENCE_REPORT =
      immutable("silence-report", SilenceReport.class);
  public static final StoredType<ValueWithTimer<Successions>> SUCCESSIONS =
      withTimer("successions", Successions.class);
  public static final StoredType<Signal> SIGNAL = mutable("signal", Signal.class);
  public static final StoredType<StreamEnd> STREAM_END = immutable("ending", StreamEnd.class);
  public static final StoredType<ValueWithTimer<SilenceState>> SILENCE =
      withTimer("silence", SilenceState.class);

  public static final StoredType<ValueWithTimer<PeerState>> PEER_KINDS =
      withTimer("peer-kinds", PeerState.class);
  public static final StoredType<PeerMember> PEER_MEMBER = mutable("peer-member", PeerMember.class);

  /** What is read of the state of steps that are gone. */
  public static final List<StoredType<ValueWithTimer<Episodes>>> RETIRED =
      Stream.of("company", "outliers", "watch-list")
          .map(name -> withTimer(name, Episodes.class))
          .toList();

  public static final StoredType<ValueWithTimer<HashBucket>> HASH_BUCKET =
      withTimer("hash-bucket", HashBucket.class);
  public static final StoredType<ValueWithTimer<ReplayState>> REPLAYS =
      withTimer("replay-runs", ReplayState.class);

  public static final StoredType<ValueWithTimer<Subscriptions>> SUBSCRIPTIONS =
      withTimer("subscriptions", Subscriptions.class);

  public static final StoredType<ValueWithTimer<CopyState>> COPIES =
      withTimer("copies", CopyState.class);

  public static final StoredType<SensorReadings> SENSOR_READINGS =
      immutable("sensor-readings", SensorReadings.class);
  public static final StoredType<ValueWithTimer<DeviceWindows>> DEVICE_WINDOWS =
      withTimer("device-windows", DeviceWindows.class);
  public static final StoredType<JointState> JOINT = mutable("joint", JointState.class);
  public static final StoredType<ValueWithTimer<IncidentStore.Fact>> INCIDENT_FACT =
      withTimer("incidents", IncidentStore.Fact.class);

  /** What a stream may have of replays beside its windows. It is handed on at the restore. */
  public static final StoredType<ReplayPast> REPLAY_PAST = immutable("replays", ReplayPast.class);

  private Serializers() {}

  /**
   * The type of one edge between buffering steps. All of them share one name and one layout of
   * bytes.
   */
  @SuppressWarnings("unchecked") // The reader returns what the writer of the same edge was given.
  public static <M extends KeyedMessage> StoredType<M> edge(Class<M> type) {
    return (StoredType<M>) KEYED_MESSAGE;
  }

  private static void writeBaseline(Baseline baseline, DataOutput out) throws IOException {
    out.writeUTF(baseline.basis());
    DriftSerializer.write(baseline.drift, out);
    out.writeBoolean(baseline.warmingUp);
    out.writeLong(baseline.since);
    out.writeLong(baseline.lastWindowEnd);
    out.writeDouble(baseline.slideMillis);
    out.writeBoolean(baseline.skipsNext);
    Layout.write(baseline.recent, out);
    Bytes.writeOptional(out, baseline.limits.isEmpty() ? null : baseline.limits, Layout::write);
  }

  private static Baseline readBaseline(DataInput in) throws IOException {
    Baseline baseline = new Baseline(in.readUTF());
    baseline.drift = DriftSerializer.read(in);
    baseline.warmingUp = in.readBoolean();
    baseline.since = in.readLong();
    baseline.lastWindowEnd = in.readLong();
    baseline.slideMillis = in.readDouble();
    baseline.skipsNext = in.readBoolean();
    baseline.recent = Layout.read(RecentWindows.class, in);
    baseline.limits = in.readBoolean() ? Layout.read(LimitState.class, in) : baseline.limits;
    return baseline;
  }

  @SuppressWarnings("unchecked") // A name is only ever taken from the type that it stands for.
  static <T> StoredType<T> named(String name) {
    return (StoredType<T>) requireNonNull(BY_NAME.get(name), name);
  }

  private static <T> StoredType<T> listed(StoredType<T> stored) {
    BY_NAME.put(stored.name(), stored);
    return stored;
  }

  private static <T> StoredType<T> mutable(String name, Class<T> type) {
    return listed(new StoredType<>(name, type, true, Layout::write, Layout.readerOf(type)));
  }

  private static <T> StoredType<T> immutable(String name, Class<T> type) {
    return immutable(name, type, Layout::write, Layout.readerOf(type));
  }

  private static <T> StoredType<T> immutable(
      String name, Class<T> type, Bytes.Writer<T> writer, Bytes.Reader<T> reader) {
    return listed(new StoredType<>(name, type, false, writer, reader));
  }

  private static <T> StoredType<ValueWithTimer<T>> withTimer(String name, Class<T> type) {
    return withTimer(name, Layout::write, Layout.readerOf(type));
  }

  private static <T> StoredType<ValueWithTimer<T>> withTimer(
      String name, Bytes.Writer<T> writer, Bytes.Reader<T> reader) {
    return listed(
        new StoredType<>(
            name,
            ValueWithTimer.class,
            true,
            (value, out) -> {
              writer.write(value.value(), out);
              out.writeLong(value.timer());
            },
            in -> new ValueWithTimer<>(reader.read(in), in.readLong())));
  }
}
