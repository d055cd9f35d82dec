package io.wasserwatch.detect.drift;

import io.wasserwatch.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A bounded, evenly thinned sample of a run of windows, which covers the run however long it is.
 */
final class Cover {
  private final List<Outline> kept;
  private long offered;
  private long stride;

  Cover() {
    this(new ArrayList<>(), 0, 1);
  }

  private Cover(List<Outline> kept, long offered, long stride) {
    this.kept = kept;
    this.offered = offered;
    this.stride = stride;
  }

  /** Offers the run's next window. When the cover is full, every second one is dropped. */
  void offer(Outline outline, int capacity) {
    if (offered % stride == 0 && kept.size() >= capacity) {
      for (int i = 1; i < kept.size(); i++) {
        kept.remove(i);
      }
      stride *= 2;
    }
    if (offered++ % stride == 0) {
      kept.add(outline);
    }
  }

  long offered() {
    return offered;
  }

  List<Outline> outlines() {
    return kept;
  }

  void writeTo(DataOutput out) throws IOException {
    Bytes.writeAll(out, kept, Outline::writeTo);
    Bytes.writeCount(out, offered);
    Bytes.writeCount(out, stride);
  }

  static Cover readFrom(DataInput in) throws IOException {
    return new Cover(
        Bytes.readAll(in, Outline::readFrom), Bytes.readCount(in), Bytes.readCount(in));
  }
}
