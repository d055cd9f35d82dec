package io.wasserwatch.job.source;

import io.wasserwatch.job.format.InputFile;
import io.wasserwatch.job.option.Settings;
import io.wasserwatch.job.state.Arrival;
import io.wasserwatch.job.state.Stored;
import io.wasserwatch.window.WindowSpec;
import java.io.IOException;
import java.util.List;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Files as the job's input. */
public final class FileInput {
  private FileInput() {}

  /**
   * Reads each file on one subtask.
   *
   * @param windows for each file, the window of its readings unless an option sets one
   */
  public static DataStream<Arrival> read(
      StreamExecutionEnvironment env,
      List<InputFile> files,
      List<WindowSpec> windows,
      Settings settings) {
    return env.fromSequence(0, files.size() - 1)
        .uid("files")
        .name("files")
        .transform("read", Stored.ARRIVAL.info(), new Reader(files, windows, settings))
        .uid("read-files");
  }

  private static final class Reader extends BoundedReader<Long> {
    private static final long serialVersionUID = 1;

    private final List<InputFile> files;
    private final List<WindowSpec> windows;

    Reader(List<InputFile> files, List<WindowSpec> windows, Settings settings) {
      super(settings);
      this.files = List.copyOf(files);
      this.windows = List.copyOf(windows);
    }

    @Override
    public void processElement(StreamRecord<Long> number) throws IOException {
      int file = number.getValue().intValue();
      files.get(file).read(receiver(windows.get(file)));
    }
  }
}
