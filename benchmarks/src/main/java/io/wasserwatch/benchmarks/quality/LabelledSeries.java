package io.wasserwatch.benchmarks.quality;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Evenly spaced readings, and the rows that belong to incidents.
 *
 * @param values NaN where a reading is missing
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record LabelledSeries(long stepMillis, double[] values, BitSet labels) {
  /**
   * Reads a NumPy archive, by name. Each series is three arrays: {@code NAME:step} in seconds
   * (int64), {@code NAME:x} (one column of float32) and {@code NAME:labels} (bool).
   */
  static List<LabelledSeries> read(Path archive) throws IOException {
    List<LabelledSeries> all = new ArrayList<>();
    try (ZipFile zip = new ZipFile(archive.toFile())) {
      List<String> names =
          zip.stream()
              .map(ZipEntry::getName)
              .filter(file -> file.endsWith(":x.npy"))
              .map(file -> file.replace(":x.npy", ""))
              .sorted()
              .toList();
      for (String name : names) {
        ByteBuffer x = array(zip, name + ":x", "<f4");
        ByteBuffer flags = array(zip, name + ":labels", "|b1");
        if (x.limit() != Float.BYTES * flags.limit()) {
          throw new IOException(name + " in " + archive + " needs one value for each label");
        }
        double[] values = new double[flags.limit()];
        Arrays.setAll(values, row -> sevenDigits(x.getFloat(Float.BYTES * row)));
        BitSet labels = new BitSet();
        IntStream.range(0, values.length).filter(row -> flags.get(row) != 0).forEach(labels::set);
        all.add(
            new LabelledSeries(1000 * array(zip, name + ":step", "<i8").getLong(), values, labels));
      }
    }
    return all;
  }

  /**
   * The data of a .npy file of version 1: after 8 bytes come the header's length and the header.
   */
  private static ByteBuffer array(ZipFile zip, String name, String type) throws IOException {
    ZipEntry entry = zip.getEntry(name + ".npy");
    byte[] bytes = entry == null ? new byte[0] : zip.getInputStream(entry).readAllBytes();
    ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int start = bytes.length > 10 && bytes[6] == 1 ? 10 + file.getChar(8) : 0;
    if (start > bytes.length || !new String(bytes, 0, start, US_ASCII).contains("'" + type + "'")) {
      throw new IOException(zip.getName() + " has no array " + name + " of type " + type);
    }
    return file.position(start).slice().order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The decimal that a CSV export of the float would hold. */
  private static double sevenDigits(float value) {
    double scale = Math.pow(10, 6 - Math.floor(Math.log10(Math.abs(value))));
    return value == 0 ? 0 : Math.rint(value * scale) / scale;
  }

  List<AlertRows> alerts(Detector detector) {
    return detector.episodes(
        SampleStream.ofReadings(values, row -> SampleStream.START + row * stepMillis));
  }
}
