package io.wasserwatch.detect.drift;

import static io.wasserwatch.detect.drift.ScoreList.fromHighBits;
import static io.wasserwatch.detect.drift.ScoreList.highBits;

import io.wasserwatch.detect.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.List;

/** The bytes of a {@link ReferenceModel}. */
final class ReferenceModelSerializer {
  private ReferenceModelSerializer() {}

  static void write(ReferenceModel model, DataOutput out) throws IOException {
    for (DriftTest test : DriftTest.values()) {
      writeReference(model.of(test), out);
    }
    boolean isApart = model.lacksPast || (model.stored != null && model.stored.isIn(model));
    Bytes.writeOptional(out, isApart ? null : SampledPast.of(model), SampledPast::writeTo);
    Bytes.writeOptional(out, model.hours.latest, ReferenceModelSerializer::writeHour);
    writeVectors(model.views.recent, out);
    writeVectors(model.views.hourMeans, out);
    Bytes.writeOptional(out, model.flatRun.window, ReferenceModelSerializer::writeVector);
    Bytes.writeCount(out, model.flatRun.samples);
    model.switches.writeTo(out);
    out.writeDouble(model.grain.gap);
    out.writeByte(model.grain.sightings);
    out.writeDouble(model.grain.lowest);
    out.writeDouble(model.grain.coarseness);
    out.writeDouble(model.grain.blur);
    Bytes.writeCount(out, model.nextStep);
    out.writeDouble(model.windowMillis);
    out.writeDouble(model.usualSamples);
    out.writeLong(model.lastEnd);
  }

  static void read(DataInput in, ReferenceModel model) throws IOException {
    for (DriftTest test : DriftTest.values()) {
      readReference(in, model.of(test));
    }
    model.lacksPast = !in.readBoolean();
    if (!model.lacksPast) {
      SampledPast.readFrom(in).putInto(model);
    }
    model.hours.latest = Bytes.readOptional(in, ReferenceModelSerializer::readHour);
    model.views.recent.addAll(readVectors(in));
    model.views.hourMeans.addAll(readVectors(in));
    model.flatRun.window = Bytes.readOptional(in, ReferenceModelSerializer::readVector);
    model.flatRun.samples = Bytes.readCount(in);
    model.switches.readFrom(in);
    model.grain.gap = in.readDouble();
    model.grain.sightings = in.readByte();
    model.grain.lowest = in.readDouble();
    model.grain.coarseness = in.readDouble();
    model.grain.blur = in.readDouble();
    model.nextStep = Bytes.readCount(in);
    model.windowMillis = in.readDouble();
    model.usualSamples = in.readDouble();
    model.lastEnd = in.readLong();
  }

  private static void writeReference(Reference reference, DataOutput out) throws IOException {
    Bytes.writeCount(out, reference.normal.seen);
    Bytes.writeCount(out, reference.episode.seen);
    writeVectors(reference.episode.items, out);
    writeVectors(reference.latest, out);
    writeVectors(reference.latestOfEpisode, out);
    ScoreHistory history = reference.history;

    Bytes.writeCount(out, history.scores.seen);
    Bytes.writeCount(out, history.unranked);
    for (ScoreHistory.Quantiles quantiles : List.of(history.latest, history.beforeEpisode)) {
      Bytes.writeCount(out, quantiles.count());
      out.writeInt(highBits(quantiles.median()));
      out.writeInt(highBits(quantiles.p90()));
      out.writeInt(highBits(quantiles.p99()));
    }
  }

  private static void readReference(DataInput in, Reference reference) throws IOException {
    reference.normal.seen = Bytes.readCount(in);
    reference.episode.seen = Bytes.readCount(in);
    reference.episode.items.addAll(readVectors(in));
    reference.latest.addAll(readVectors(in));
    reference.latestOfEpisode.addAll(readVectors(in));
    ScoreHistory history = reference.history;

    history.scores.seen = Bytes.readCount(in);
    history.unranked = Bytes.readSize(in);
    history.latest = readQuantiles(in);
    history.beforeEpisode = readQuantiles(in);
  }

  private static ScoreHistory.Quantiles readQuantiles(DataInput in) throws IOException {
    return new ScoreHistory.Quantiles(
        Bytes.readCount(in),
        fromHighBits(in.readInt()),
        fromHighBits(in.readInt()),
        fromHighBits(in.readInt()));
  }

  static void writeHour(Hours.Hour hour, DataOutput out) throws IOException {
    Bytes.writeCount(out, hour.number());
    writeVectors(hour.windows(), out);
    out.writeFloat((float) hour.leastSteps());
    out.writeFloat((float) hour.mostSteps());
    Bytes.writeOptional(out, hour.profile(), ReferenceModelSerializer::writeVector);
  }

  static Hours.Hour readHour(DataInput in) throws IOException {
    return new Hours.Hour(
        Bytes.readCount(in),
        List.copyOf(readVectors(in)),
        in.readFloat(),
        in.readFloat(),
        Bytes.readOptional(in, ReferenceModelSerializer::readVector));
  }

  private static void writeVectors(List<QuantileVector> vectors, DataOutput out)
      throws IOException {
    Bytes.writeAll(out, vectors, ReferenceModelSerializer::writeVector);
  }

  private static List<QuantileVector> readVectors(DataInput in) throws IOException {
    return Bytes.readAll(in, ReferenceModelSerializer::readVector);
  }

  static void writeVector(QuantileVector vector, DataOutput out) throws IOException {
    out.writeDouble(vector.low());
    out.writeInt(highBits(vector.resolution));
    ByteBuffer bytes = ByteBuffer.allocate(vector.heights.length * Character.BYTES);
    bytes.asCharBuffer().put(vector.heights);
    Bytes.writeBytes(out, bytes.array());
    Bytes.writeCount(out, vector.samples());
    Bytes.writeCount(out, vector.step());
  }

  static QuantileVector readVector(DataInput in) throws IOException {
    double low = in.readDouble();
    double resolution = fromHighBits(in.readInt());
    CharBuffer stored = ByteBuffer.wrap(Bytes.readBytes(in)).asCharBuffer();
    char[] heights = new char[stored.remaining()];
    stored.get(heights);
    return new QuantileVector(low, resolution, heights, Bytes.readCount(in), Bytes.readCount(in));
  }
}
