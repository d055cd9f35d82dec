package io.wasserwatch.detect.window;

import io.wasserwatch.detect.bytes.Bytes;
import io.wasserwatch.detect.signal.Angles;
import io.wasserwatch.function.Curve;
import io.wasserwatch.function.QuantileFunction;
import io.wasserwatch.function.UnitFunction;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * A closed window of one stream, as a function on [0, 1].
 *
 * @param step the window's place in its stream, in slides
 * @param readings they serve drift alone, and are neither stored nor shuffled
 */
public record Window(
    Series series, long step, Span span, UnitFunction function, Source source, Readings readings) {

  /** What a window was made of. The order is part of the stored format. */
  public enum Source {
    READINGS,
    BATCHES,
    HISTOGRAM,
    CURVE;

    @SuppressWarnings("EnumOrdinal") // The order is fixed.
    public void writeTo(DataOutput out) throws IOException {
      out.writeByte(ordinal());
    }

    public static Source readFrom(DataInput in) throws IOException {
      return values()[in.readByte()];
    }
  }

  /** A curve, or a window of batches. */
  public Window(Series series, long step, Span span, UnitFunction function) {
    this(
        series,
        step,
        span,
        function,
        function instanceof Curve ? Source.CURVE : Source.BATCHES,
        Readings.UNKNOWN);
  }

  /** This window with other contents. */
  public Window with(Span other, UnitFunction values, Readings inOrder) {
    return new Window(series, step, other, values, source, inOrder);
  }

  /**
   * The samples of a held value are not independent. A window of them is worth about the dozen
   * changes that it was sized for.
   */
  Window ofHeldValues() {
    return with(
        new Span(span.start(), span.end(), AutoWindow.READINGS), function, Readings.UNKNOWN);
  }

  /** Whether its function holds samples of a held value, which its span does not count. */
  public boolean isHeld() {
    return source == Source.READINGS
        && function instanceof QuantileFunction values
        && values.count() > span.samples();
  }

  Window ofAngles(Angles laidOut) {
    return with(span, laidOut.quantiles(), readings.map(laidOut::place));
  }

  Window madeOf(Source records) {
    return source == Source.CURVE
        ? this
        : new Window(series, step, span, function, records, readings);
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
    source.writeTo(out);
  }

  public static Window readFrom(DataInput in) throws IOException {
    return new Window(
        Series.readFrom(in),
        Bytes.readCount(in),
        Span.readFrom(in),
        StoredFunction.read(in),
        Source.readFrom(in),
        Readings.UNKNOWN);
  }
}
