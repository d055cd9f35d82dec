package io.wasserwatch.format;

import io.wasserwatch.format.text.Numbers;
import io.wasserwatch.function.UnitFunction;
import java.io.Serializable;

/** The range of x that is mapped to [0, 1]. */
public record Domain(double from, double to) implements Serializable {
  public static Domain parse(String text) {
    String[] ends = text.split(",|:|\\.\\.", -1);
    double from = Numbers.parse(ends[0].strip());
    double to = ends.length == 2 ? Numbers.parse(ends[1].strip()) : Double.NaN;
    if (!(from < to && Math.max(-from, to) <= UnitFunction.MAX_MAGNITUDE)) {
      throw new IllegalArgumentException("write two rising numbers, such as 0,100");
    }
    return new Domain(from, to);
  }
}
