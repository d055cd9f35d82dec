package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The latest windows that were odd because the stream went from one level to another in them, as
 * when a pump starts. Such a window depends on when the switch came, so a stream that switches a
 * few times a day never has two alike. They are compared by their first and last readings instead.
 */
final class Switches {
  private static final int KEPT = 8;

  /** As for windows, one earlier switch does not make the next usual. */
  private static final int USUAL = 2;

  /** The share of a switch's size by which its readings may stray. */
  private static final double SLACK = 0.125;

  private final List<Switch> latest = new ArrayList<>();

  private record Switch(double from, double to, long step) {
    /** Null unless the window's readings move one way only. */
    static @Nullable Switch in(ObservedWindow observed) {
      double[] values = observed.window().readings().values();
      if (values.length < 2) {
        return null;
      }
      double size = values[values.length - 1] - values[0];
      double furthest = 0;
      for (double value : values) {
        double share = (value - values[0]) / size;
        furthest = Math.max(furthest, share);
        if (!(furthest - share <= SLACK)) {
          return null;
        }
      }
      return new Switch(values[0], values[values.length - 1], observed.vector().step());
    }

    /** Whether the other is this switch, or a part of it that is more than noise. */
    boolean covers(Switch other) {
      double start = (other.from - from) / (to - from);
      double end = (other.to - from) / (to - from);
      return -SLACK <= start && start + SLACK < end && end <= 1 + SLACK;
    }
  }

  /** Whether the window holds only a switch, and the stream has made it before a step. */
  boolean isUsual(ObservedWindow observed, long before) {
    Switch next = Switch.in(observed);
    return next != null
        && latest.stream().filter(one -> one.step < before && one.covers(next)).count() >= USUAL;
  }

  void add(ObservedWindow observed) {
    Switch next = Switch.in(observed);
    if (next != null) {
      latest.add(next);
      latest.subList(0, Math.max(0, latest.size() - KEPT)).clear();
    }
  }

  void forgetBefore(long step) {
    latest.removeIf(one -> one.step < step);
  }

  void writeTo(DataOutput out) throws IOException {
    Bytes.writeAll(
        out,
        latest,
        (one, to) -> {
          to.writeDouble(one.from);
          to.writeDouble(one.to);
          Bytes.writeCount(to, one.step);
        });
  }

  void readFrom(DataInput in) throws IOException {
    latest.addAll(
        Bytes.readAll(
            in, from -> new Switch(from.readDouble(), from.readDouble(), Bytes.readCount(from))));
  }
}
