package io.wasserwatch.job.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.window.NumberLayout;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.KafkaMessage;
import io.wasserwatch.job.edge.Arrivals;
import io.wasserwatch.job.edge.Bundle;
import io.wasserwatch.job.edge.Provenance;
import io.wasserwatch.job.edge.SourceRecord;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** The bytes of what goes into and comes out of a source. */
@SuppressWarnings("EnumOrdinal") // The order of NumberLayout is fixed.
final class SourceRecordSerializer {
  private SourceRecordSerializer() {}

  static void write(SourceRecord record, DataOutput out) throws IOException {
    if (record instanceof SourceRecord.Rejected rejected) {
      out.writeByte(0);
      writeLetter(rejected.letter(), out);
    } else if (record instanceof Bundle bundle) {
      out.writeByte(1);
      writeBundle(bundle, out);
    } else if (record instanceof SourceRecord.Notice notice) {
      out.writeByte(2);
      Bytes.writeBytes(out, notice.text().getBytes(UTF_8));
    } else {
      out.writeByte(3);
      Layout.write(record, out);
    }
  }

  static SourceRecord read(DataInput in) throws IOException {
    return switch (in.readByte()) {
      case 1 -> readBundle(in);
      case 2 -> new SourceRecord.Notice(new String(Bytes.readBytes(in), UTF_8));
      case 3 -> Layout.read(Arrivals.class, in);
      default -> new SourceRecord.Rejected(readLetter(in));
    };
  }

  static void writeBundle(Bundle bundle, DataOutput out) throws IOException {
    bundle.series().writeTo(out);
    out.writeByte(bundle.layout().ordinal());
    Bytes.writeSteps(out, bundle.times());
    Bytes.writeSteps(out, bundle.ends());
    Bytes.writeDoubles(out, bundle.numbers());
    Bytes.writeOptional(out, bundle.provenance(), SourceRecordSerializer::writeProvenance);
  }

  static Bundle readBundle(DataInput in) throws IOException {
    return new Bundle(
        Series.readFrom(in),
        NumberLayout.values()[in.readByte()],
        Bytes.readSteps(in),
        Bytes.readSteps(in),
        Bytes.readDoubles(in),
        Bytes.readOptional(in, SourceRecordSerializer::readProvenance));
  }

  private static void writeProvenance(Provenance from, DataOutput out) throws IOException {
    out.writeUTF(from.topic());
    Bytes.writeCount(out, from.partition());
    Bytes.writeSteps(out, from.offsets());
    Bytes.writeSteps(out, from.fleetTimes());
    Bytes.writeCount(out, from.originals().size());
    for (Map.Entry<Integer, byte[]> original : from.originals().entrySet()) {
      Bytes.writeCount(out, original.getKey());
      Bytes.writeBytes(out, original.getValue());
    }
  }

  private static Provenance readProvenance(DataInput in) throws IOException {
    Provenance from =
        new Provenance(
            in.readUTF(),
            Bytes.readSize(in),
            Bytes.readSteps(in),
            Bytes.readSteps(in),
            new HashMap<>());
    for (int left = Bytes.readSize(in); left > 0; left--) {
      from.originals().put(Bytes.readSize(in), Bytes.readBytes(in));
    }
    return from;
  }

  static void writeMessage(KafkaMessage message, DataOutput out) throws IOException {
    out.writeUTF(message.topic());
    out.writeInt(message.partition());
    out.writeLong(message.offset());
    out.writeLong(message.timestamp());
    Bytes.writeOptional(out, message.key(), (bytes, to) -> Bytes.writeBytes(to, bytes));
    Bytes.writeOptional(out, message.value(), (bytes, to) -> Bytes.writeBytes(to, bytes));
  }

  static KafkaMessage readMessage(DataInput in) throws IOException {
    return new KafkaMessage(
        in.readUTF(),
        in.readInt(),
        in.readLong(),
        in.readLong(),
        Bytes.readOptional(in, Bytes::readBytes),
        Bytes.readOptional(in, Bytes::readBytes));
  }

  static void writeLetter(DeadLetter letter, DataOutput out) throws IOException {
    out.writeUTF(letter.cause().name());
    Bytes.writeBytes(out, letter.reason().getBytes(UTF_8));
    Bytes.writeBytes(out, letter.source().getBytes(UTF_8));
    Bytes.writeBytes(out, letter.original());
  }

  static DeadLetter readLetter(DataInput in) throws IOException {
    return new DeadLetter(
        DeadLetter.Cause.valueOf(in.readUTF()),
        new String(Bytes.readBytes(in), UTF_8),
        new String(Bytes.readBytes(in), UTF_8),
        Bytes.readBytes(in));
  }
}
