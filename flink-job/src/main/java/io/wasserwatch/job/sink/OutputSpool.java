package io.wasserwatch.job.sink;

import io.wasserwatch.job.edge.OutputRecord;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Output that waits in a local file, so that a flood of it takes no heap. */
final class OutputSpool implements AutoCloseable {
  private final Path file;
  private final DataOutputStream end;
  private long records;

  OutputSpool(Path folder) throws IOException {
    file = Files.createTempFile(folder, "output", ".spool");
    end = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file), 1 << 16));
  }

  void add(OutputRecord record) throws IOException {
    record.writeTo(end);
    records++;
  }

  boolean isEmpty() {
    return records == 0;
  }

  void forEach(Consumer<OutputRecord> action) throws IOException {
    end.flush();
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      for (long i = 0; i < records; i++) {
        action.accept(OutputRecord.readFrom(in));
      }
    }
  }

  void writeTo(DataOutputStream out) throws IOException {
    end.flush();
    out.writeLong(records);
    Files.copy(file, out);
  }

  static OutputSpool readFrom(DataInput in, Path folder) throws IOException {
    OutputSpool spool = new OutputSpool(folder);
    for (long left = in.readLong(); left > 0; left--) {
      spool.add(OutputRecord.readFrom(in));
    }
    return spool;
  }

  @Override
  public void close() throws IOException {
    end.close();
    Files.deleteIfExists(file);
  }
}
