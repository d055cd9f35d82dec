package io.wasserwatch.job.stream;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.drift.KnownFaultIndex;
import io.wasserwatch.detect.window.StoredFunction;
import io.wasserwatch.error.RunException;
import io.wasserwatch.format.DeadLetter;
import io.wasserwatch.format.Observation;
import io.wasserwatch.format.Receiver;
import io.wasserwatch.format.recognition.InputFile;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.UnitFunction;
import io.wasserwatch.job.option.DriftOptions;
import io.wasserwatch.job.option.InputOptions;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.sketch.Histogram;
import io.wasserwatch.sketch.QuantileSketch;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The examples of {@code --references}. They are read once, where the job is submitted, and travel
 * with it, so a cluster's workers need no access to the files.
 */
public final class KnownFaults implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] stored;

  private KnownFaults(byte[] stored) {
    this.stored = stored;
  }

  /** Reads the files, and refuses with a {@link RunException} if any record is unusable. */
  public static KnownFaults read(Settings settings) {
    Examples examples = new Examples();
    try {
      for (Path path : settings.all(DriftOptions.REFERENCES)) {
        int before = examples.observations;
        for (InputFile file :
            InputFile.open(List.of(path), Set.of(), InputOptions.forSideFiles(settings))) {
          file.read(examples);
        }
        if (examples.observations == before) {
          throw new RunException(
              "--references "
                  + path
                  + " holds no example; 'wasserwatch inspect' shows what is read");
        }
      }
      return new KnownFaults(
          ByteArrays.write(
              examples.all(), (all, out) -> Bytes.writeAll(out, all, Example::writeTo)));
    } catch (IOException unreadable) {
      throw new RunException("cannot read --references: " + unreadable.getMessage(), unreadable);
    }
  }

  /** A searchable copy, for one thread. */
  public KnownFaultIndex open() throws IOException {
    KnownFaultIndex references = new KnownFaultIndex();
    ByteArrays.read(stored, in -> Bytes.readAll(in, Example::readFrom))
        .forEach(example -> references.add(example.name(), example.function()));
    return references;
  }

  /** Each batch and each curve is an example, and so are all the readings of one name together. */
  private static final class Examples implements Receiver {
    private final List<Example> whole = new ArrayList<>();
    private final Map<String, QuantileSketch> readings = new TreeMap<>();
    private int observations;

    @Override
    public void record(List<Observation> record) {
      record.stream().filter(observation -> observation.numbers().length > 0).forEach(this::add);
    }

    private void add(Observation observation) {
      observations++;
      String name = observation.stream();
      double[] numbers = observation.numbers();
      int half = numbers.length / 2;
      switch (observation.kind()) {
        case READING ->
            readings.computeIfAbsent(name, unused -> new QuantileSketch()).add(numbers[0]);
        case BATCH -> whole.add(new Example(name, QuantileSketch.of(numbers).quantiles()));
        case HISTOGRAM ->
            whole.add(
                new Example(name, Histogram.of(numbers, 0, numbers.length).sketch().quantiles()));
        case COUNTER, CUMULATIVE_HISTOGRAM ->
            throw new RunException(
                "--references cannot use the running totals of "
                    + name
                    + "; give rates or samples");
        case CURVE ->
            whole.add(
                new Example(
                    name,
                    Curve.of(
                        Arrays.copyOf(numbers, half),
                        Arrays.copyOfRange(numbers, half, numbers.length))));
      }
    }

    @Override
    public void deadLetter(DeadLetter letter) {
      throw new RunException("--references cannot use " + letter.source() + ": " + letter.reason());
    }

    List<Example> all() {
      List<Example> all = new ArrayList<>(whole);
      readings.forEach((name, sketch) -> all.add(new Example(name, sketch.quantiles())));
      return all;
    }
  }

  private record Example(String name, UnitFunction function) {
    void writeTo(DataOutput out) throws IOException {
      out.writeUTF(name);
      StoredFunction.write(function, out);
    }

    static Example readFrom(DataInput in) throws IOException {
      return new Example(in.readUTF(), StoredFunction.read(in));
    }
  }
}
