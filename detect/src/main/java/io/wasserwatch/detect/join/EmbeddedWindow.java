package io.wasserwatch.detect.join;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.StoredFunction;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A window with its {@link Signature}. It is serialized once for all its copies and shuffles. Its
 * function is read only if it is measured, which most copies never are.
 */
public final class EmbeddedWindow {
  private final Series series;
  private final long step;
  private final Span span;
  private final Signature signature;

  /** At least one of these two is there. */
  private @Nullable UnitFunction function;

  private byte @Nullable [] bytes;

  private EmbeddedWindow(Series series, long step, Span span, Signature signature) {
    this.series = series;
    this.step = step;
    this.span = span;
    this.signature = signature;
  }

  public static EmbeddedWindow of(Window window, Metric metric) {
    Signature signature = Signature.of(metric.normalize(window.function()), metric);
    EmbeddedWindow embedded =
        new EmbeddedWindow(window.series(), window.step(), window.span(), signature);
    embedded.function = window.function();
    return embedded;
  }

  /**
   * This window for a metric, which after a restore may be another. Null if that cannot measure it.
   */
  public @Nullable EmbeddedWindow under(Metric metric) {
    if (signature.metric() == metric.hashCode()) {
      return this;
    }
    return metric.canMeasure(function())
        ? of(new Window(series, step, span, function()), metric)
        : null;
  }

  public Series series() {
    return series;
  }

  public String stream() {
    return series.stream();
  }

  public long step() {
    return step;
  }

  public Span span() {
    return span;
  }

  public Signature signature() {
    return signature;
  }

  /** That of the window's sketch. */
  double error() {
    return signature.error();
  }

  public long closesAt() {
    return series.spec().closesAt(span);
  }

  public UnitFunction function() {
    if (function == null) {
      function =
          ByteArrays.read(
              requireNonNull(bytes),
              in -> {
                readHeader(in);
                return StoredFunction.read(in);
              });
    }
    return function;
  }

  /** The exact L^p norm of the difference. */
  public double normTo(EmbeddedWindow other, Metric metric) {
    return metric.norm(metric.normalize(function()), metric.normalize(other.function()));
  }

  public long timeFrom(EmbeddedWindow other) {
    return Math.abs(span.end() - other.span.end());
  }

  /** The size of the serialized window. */
  public int byteCount() {
    return bytes().length;
  }

  /** A small window is quicker to embed again than to send with its cells. */
  private byte[] bytes() {
    if (bytes == null) {
      boolean isSmall =
          function instanceof QuantileFunction steps
              && steps.size() <= 2 * signature.cells().length;
      bytes = ByteArrays.write(isSmall ? Signature.NONE : signature, this::write);
    }
    return bytes;
  }

  /** Writes the window for a reader that calls {@link #under}. */
  public void writeCompactly(DataOutput out) throws IOException {
    Bytes.writeBytes(out, bytes());
  }

  public void writeTo(DataOutput out) throws IOException {
    Bytes.writeBytes(out, ByteArrays.write(signature, this::write));
  }

  private void write(Signature signature, DataOutput out) throws IOException {
    series.writeTo(out);
    Bytes.writeCount(out, step);
    span.writeTo(out);
    Bytes.writeOptional(out, signature.cells().length == 0 ? null : signature, Signature::writeTo);
    StoredFunction.write(function(), out);
  }

  public static EmbeddedWindow readFrom(DataInput in) throws IOException {
    byte[] bytes = Bytes.readBytes(in);
    EmbeddedWindow window = ByteArrays.read(bytes, EmbeddedWindow::readHeader);
    window.bytes = bytes;
    return window;
  }

  private static EmbeddedWindow readHeader(DataInput in) throws IOException {
    return new EmbeddedWindow(
        Series.readFrom(in),
        Bytes.readCount(in),
        Span.readFrom(in),
        requireNonNullElse(Bytes.readOptional(in, Signature::readFrom), Signature.NONE));
  }
}
