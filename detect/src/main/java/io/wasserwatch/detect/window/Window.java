package io.wasserwatch.detect.window;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.function.UnitFunction;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * A closed window of one stream, as a function on [0, 1].
 *
 * @param step the window's place in its stream, in slides
 * @param hourlyMeans the mean of each hour, or NaN, if the window is two to 24 whole hours long.
 *     They serve drift alone, and are neither stored nor shuffled
 */
public record Window(
    Series series, long step, Span span, UnitFunction function, List<Double> hourlyMeans) {
  /** A window without hourly means. */
  public Window(Series series, long step, Span span, UnitFunction function) {
    this(series, step, span, function, List.of());
  }

  public String stream() {
    return series.stream();
  }

  /** Whether this is one of the windows that tile the stream without overlap. */
  public boolean isWhole() {
    return step % series.spec().overlap() == 0;
  }

  /** The first stream watermark at which the window is complete. */
  public long closesAt() {
    return series.spec().closesAt(span);
  }

  public void writeTo(DataOutput out) throws IOException {
    series.writeTo(out);

    Bytes.writeCount(out, step);
    span.writeTo(out);
    StoredFunction.write(function, out);
  }

  public static Window readFrom(DataInput in) throws IOException {
    return readContentFrom(Series.readFrom(in), in);
  }

  public static Window readContentFrom(Series series, DataInput in) throws IOException {
    return new Window(series, Bytes.readCount(in), Span.readFrom(in), StoredFunction.read(in));
  }
}
