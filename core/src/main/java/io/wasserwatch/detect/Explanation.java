package io.wasserwatch.detect;

import io.wasserwatch.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a window differs from its stream's baseline.
 *
 * @param changed empty once the stream has recovered
 * @param where the part of a curve that holds most of the change
 * @param resembles the known fault that the window looks like
 */
public record Explanation(
    List<Aspect> changed,
    Profile baseline,
    Profile current,
    @Nullable Stretch where,
    @Nullable Resemblance resembles) {

  /** A way in which a window can change. */
  public enum Aspect implements Labelled {
    LEVEL,
    SPREAD,
    UPPER_TAIL,
    LOWER_TAIL,
    SHAPE,
    STUCK,
    LENGTH
  }

  /** A part of a curve, and the place of the largest change, as shares of the curve's length. */
  public record Stretch(double from, double to, double peak) {}

  /** A named example, and the window's distance from it. */
  public record Resemblance(String name, double distance) {}

  void writeTo(DataOutput out) throws IOException {
    Bytes.writeAll(out, changed, (aspect, to) -> to.writeUTF(aspect.name()));
    baseline.writeTo(out);
    current.writeTo(out);
    Bytes.writeOptional(
        out,
        where,
        (stretch, to) -> {
          to.writeDouble(stretch.from());
          to.writeDouble(stretch.to());
          to.writeDouble(stretch.peak());
        });
    Bytes.writeOptional(
        out,
        resembles,
        (example, to) -> {
          to.writeUTF(example.name());
          to.writeDouble(example.distance());
        });
  }

  static Explanation readFrom(DataInput in) throws IOException {
    return new Explanation(
        Bytes.readAll(in, from -> Aspect.valueOf(from.readUTF())),
        Profile.readFrom(in),
        Profile.readFrom(in),
        Bytes.readOptional(
            in, from -> new Stretch(from.readDouble(), from.readDouble(), from.readDouble())),
        Bytes.readOptional(in, from -> new Resemblance(from.readUTF(), from.readDouble())));
  }
}
