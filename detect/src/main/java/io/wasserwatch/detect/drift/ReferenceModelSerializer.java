package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.List;
import java.util.LongSummaryStatistics;

/** The bytes of a {@link ReferenceModel}. */
final class ReferenceModelSerializer {
  private ReferenceModelSerializer() {}

  static void write(ReferenceModel model, DataOutput out) throws IOException {
    writeVectors(model.rolling.sample, out);
    writeThinning(model.rolling.thinning, out);
    writeVectors(model.rolling.latest, out);
    writeVectors(model.rolling.beforeEpisode, out);
    Bytes.writeByTime(out, model.seasonal.byHour, ReferenceModelSerializer::writeVectors);
    Bytes.writeByTime(out, model.hourly.means, (means, to) -> Bytes.writeDoubles(to, means));
    writeVectors(model.pinned.windows(), out);
    Bytes.writeCount(out, model.pinned.waiting);
    Bytes.writeCount(out, model.pinned.lengths.getCount());
    out.writeLong(model.pinned.lengths.getMin());
    out.writeLong(model.pinned.lengths.getMax());
    out.writeDouble(model.flatRun.value);
    Bytes.writeCount(out, model.flatRun.samples);
    for (DriftTest test : DriftTest.values()) {
      writeHistory(model.thresholds.of(test), out);
    }
    out.writeDouble(model.windowMillis);
    out.writeLong(model.lastEnd);
    out.writeLong(model.nearPinnedAt);
    out.writeLong(model.earlierDaysCountFrom);
  }

  static void read(DataInput in, ReferenceModel model) throws IOException {
    model.rolling.sample.addAll(readVectors(in));
    readThinning(in, model.rolling.thinning);
    model.rolling.latest.addAll(readVectors(in));
    model.rolling.beforeEpisode = readVectors(in);
    Bytes.readByTime(in, model.seasonal.byHour, ReferenceModelSerializer::readVectors);
    model.seasonal.size = model.seasonal.byHour.values().stream().mapToInt(List::size).sum();
    Bytes.readByTime(in, model.hourly.means, Bytes::readDoubles);
    List<QuantileVector> pinned = readVectors(in);
    if (!pinned.isEmpty()) {
      model.pinned.pin(pinned, pinned.size());
    }
    model.pinned.waiting = Bytes.readSize(in);
    model.pinned.lengths =
        new LongSummaryStatistics(Bytes.readCount(in), in.readLong(), in.readLong(), 0);
    model.flatRun.value = in.readDouble();
    model.flatRun.samples = Bytes.readCount(in);
    for (DriftTest test : DriftTest.values()) {
      readHistory(in, model.thresholds.of(test));
    }
    model.windowMillis = in.readDouble();
    model.lastEnd = in.readLong();
    model.nearPinnedAt = in.readLong();
    model.earlierDaysCountFrom = in.readLong();
  }

  private static void writeHistory(ScoreHistory history, DataOutput out) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(history.scores.length * Integer.BYTES);
    bytes.asIntBuffer().put(history.scores);
    Bytes.writeBytes(out, bytes.array());
    writeThinning(history.thinning, out);
    Bytes.writeCount(out, history.ranked);
    Bytes.writeCount(out, history.unranked);
    out.writeDouble(history.median);
    out.writeDouble(history.p90);
    out.writeDouble(history.p99);
  }

  private static void readHistory(DataInput in, ScoreHistory history) throws IOException {
    byte[] bytes = Bytes.readBytes(in);
    history.scores = new int[bytes.length / Integer.BYTES];
    ByteBuffer.wrap(bytes).asIntBuffer().get(history.scores);
    readThinning(in, history.thinning);
    history.ranked = Bytes.readSize(in);
    history.unranked = Bytes.readSize(in);
    history.median = in.readDouble();
    history.p90 = in.readDouble();
    history.p99 = in.readDouble();
  }

  private static void writeThinning(Thinning thinning, DataOutput out) throws IOException {
    Bytes.writeCount(out, thinning.stride);
    Bytes.writeCount(out, thinning.skip);
  }

  private static void readThinning(DataInput in, Thinning thinning) throws IOException {
    thinning.stride = Bytes.readCount(in);
    thinning.skip = Bytes.readCount(in);
  }

  static void writeVectors(List<QuantileVector> vectors, DataOutput out) throws IOException {
    Bytes.writeCount(out, vectors.size());
    for (QuantileVector vector : vectors) {
      out.writeDouble(vector.low());
      out.writeDouble(vector.resolution);
      ByteBuffer bytes = ByteBuffer.allocate(vector.heights.length * Character.BYTES);
      bytes.asCharBuffer().put(vector.heights);
      Bytes.writeBytes(out, bytes.array());
      Bytes.writeCount(out, vector.samples());
      Bytes.writeCount(out, vector.step());
    }
  }

  static List<QuantileVector> readVectors(DataInput in) throws IOException {
    return Bytes.readAll(in, ReferenceModelSerializer::readVector);
  }

  private static QuantileVector readVector(DataInput in) throws IOException {
    double low = in.readDouble();
    double resolution = in.readDouble();
    CharBuffer stored = ByteBuffer.wrap(Bytes.readBytes(in)).asCharBuffer();
    char[] heights = new char[stored.remaining()];
    stored.get(heights);
    return new QuantileVector(low, resolution, heights, Bytes.readCount(in), Bytes.readCount(in));
  }
}
