package io.wasserwatch.detect.drift;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The last two windows of a sequence. */
final class Trail {
  private final List<Outline> outlines;

  Trail() {
    this(List.of());
  }

  private Trail(List<Outline> outlines) {
    this.outlines = new ArrayList<>(outlines);
  }

  void add(Outline outline) {
    if (outlines.size() == 2) {
      outlines.remove(0);
    }
    outlines.add(outline);
  }

  Outline last() {
    return outlines.get(outlines.size() - 1);
  }

  Nearest nearest(Outline outline, Grid grid) {
    return requireNonNull(Nearest.among(outlines, outline, grid), "the warm-up leaves a trail");
  }

  Trail copy() {
    return new Trail(outlines);
  }

  void writeTo(DataOutput out) throws IOException {
    Bytes.writeAll(out, outlines, Outline::writeTo);
  }

  static Trail readFrom(DataInput in) throws IOException {
    return new Trail(Bytes.readAll(in, Outline::readFrom));
  }
}
