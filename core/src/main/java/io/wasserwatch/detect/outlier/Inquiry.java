package io.wasserwatch.detect.outlier;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A window of a stream that may have left its neighbours. */
public final class Inquiry {
  /** Where the inquiry stands with this window. */
  enum Stage {
    /** No close neighbour was sighted, which may be a missed hash. */
    SUSPECT,
    ACCOMPANIED,
    /** The stream's place is learned anew. */
    ACCEPTED
  }

  private final Window window;
  final Stage stage;
  final Tolerance tolerance;
  final double usualNorm;
  final List<String> companions;
  final @Nullable Sighting sighted;

  Inquiry(
      Window window,
      Stage stage,
      Tolerance tolerance,
      double usualNorm,
      List<String> companions,
      @Nullable Sighting sighted) {
    this.window = window;
    this.stage = stage;
    this.tolerance = tolerance;
    this.usualNorm = usualNorm;
    this.companions = companions;
    this.sighted = sighted;
  }

  public Window window() {
    return window;
  }

  /** Whether every shard of the group must be asked. */
  public boolean needsSweep() {
    return stage != Stage.ACCOMPANIED;
  }

  public void writeTo(DataOutput out) throws IOException {
    window.writeTo(out);
    out.writeUTF(stage.name());
    out.writeDouble(tolerance.norm());
    out.writeDouble(tolerance.share());
    out.writeDouble(tolerance.samples());
    out.writeDouble(usualNorm);
    Bytes.writeAll(out, companions, (name, to) -> to.writeUTF(name));
    Bytes.writeOptional(out, sighted, Sighting::writeTo);
  }

  public static Inquiry readFrom(DataInput in) throws IOException {
    return new Inquiry(
        Window.readFrom(in),
        Stage.valueOf(in.readUTF()),
        new Tolerance(in.readDouble(), in.readDouble(), in.readDouble()),
        in.readDouble(),
        Bytes.readAll(in, from -> from.readUTF()),
        Bytes.readOptional(in, Sighting::readFrom));
  }
}
