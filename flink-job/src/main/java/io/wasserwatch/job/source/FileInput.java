package io.wasserwatch.job.source;

import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.format.recognition.InputFile;
import io.wasserwatch.job.edge.SourceRecord;
import io.wasserwatch.job.option.parser.Settings;
import io.wasserwatch.job.state.Serializers;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.function.SerializableSupplier;

/** Files as the job's input. */
public final class FileInput {
  private FileInput() {}

  /**
   * Reads each file on one subtask.
   *
   * @param windows by stream, the window of its readings in place of {@link WindowSpec#AUTO}
   * @param stop gives a flag that ends the reading early
   */
  public static DataStream<SourceRecord> read(
      StreamExecutionEnvironment env,
      List<InputFile> files,
      Map<String, WindowSpec> windows,
      Settings settings,
      SerializableSupplier<AtomicBoolean> stop) {
    return env.fromSequence(0, files.size() - 1)
        .uid("files")
        .name("files")
        .transform(
            "read", Serializers.SOURCE_RECORD.info(), new Reader(files, windows, settings, stop))
        .uid("read-files");
  }

  private static final class Reader extends BoundedReader<Long> {
    private static final long serialVersionUID = 1;

    private final List<InputFile> files;
    private final SerializableSupplier<AtomicBoolean> stop;
    private final Map<String, WindowSpec> windows;

    Reader(
        List<InputFile> files,
        Map<String, WindowSpec> windows,
        Settings settings,
        SerializableSupplier<AtomicBoolean> stop) {
      super(settings);
      this.stop = stop;
      this.files = List.copyOf(files);
      this.windows = new HashMap<>(windows);
    }

    @Override
    public void processElement(StreamRecord<Long> number) throws IOException {
      int file = number.getValue().intValue();
      AtomicBoolean isStopped = stop.get();
      if (!isStopped.get()) {
        if (files.size() > 1) {
          beginFile();
        }
        files.get(file).read(isStopped::get, receiver(windows));
        endFile();
      }
    }
  }
}
