package io.wasserwatch.detect.join;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * A key under which windows are matched.
 *
 * <p>Two matching windows share several routes, and the one whose cell holds their midpoint answers
 * for the pair. The cell is given in means and spreads, and is unbounded where the grid is another.
 */
public record Route(long key, double meanFrom, double meanTo, double spreadFrom, double spreadTo) {
  public static Route unbounded(long key) {
    double far = Double.POSITIVE_INFINITY;
    return new Route(key, -far, far, -far, far);
  }

  public void writeTo(DataOutput out) throws IOException {
    out.writeLong(key);
    out.writeDouble(meanFrom);
    out.writeDouble(meanTo);
    out.writeDouble(spreadFrom);
    out.writeDouble(spreadTo);
  }

  public static Route readFrom(DataInput in) throws IOException {
    return new Route(
        in.readLong(), in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble());
  }
}
