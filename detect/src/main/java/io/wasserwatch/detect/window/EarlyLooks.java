package io.wasserwatch.detect.window;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** Decides when a stream's open window is judged before its end. */
final class EarlyLooks {
  /** A copy of the baseline's, so that a record need not load that. */
  UsualRange usual = UsualRange.ANY;

  /** The stream watermark at which the open window was last handed over. */
  private long lookedAt = Long.MIN_VALUE;

  /**
   * Hands over the earliest open window if a reading in it calls for a look by now. Returns the
   * stream watermark of the next look, or {@link Windower#NEVER}.
   */
  long advance(Series series, TimeWindower windower, long now, Consumer<Window> look) {
    WindowSpec spec = series.spec();
    if (windower.panes.isEmpty() || !UsualRange.appliesTo(spec)) {
      return Windower.NEVER;
    }
    long start = windower.panes.firstKey();
    long end = start + spec.length();
    Pane pane = windower.panes.firstEntry().getValue();
    Readings readings = pane.readings();
    if (usual.nextLook(spec, start, readings, lookedAt < end ? lookedAt : start) <= now) {
      look.accept(Windower.windowOf(series, end / spec.slide(), start, end, List.of(pane)));
      lookedAt = now;
    }
    return usual.nextLook(spec, start, readings, lookedAt < end ? lookedAt : start);
  }

  void writeTo(DataOutput out) throws IOException {
    usual.writeTo(out);
    out.writeLong(lookedAt);
  }

  void readFrom(DataInput in) throws IOException {
    usual = UsualRange.readFrom(in);
    lookedAt = in.readLong();
  }
}
