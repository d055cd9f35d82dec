package io.wasserwatch.detect.migration;

import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;

/**
 * The part of {@link Version2} for outliers. Only open alerts are kept, so that they can be ended.
 */
final class Outliers2 {
  /** Began the key of a window that went to the join only to find a neighbour. */
  private static final String NEIGHBOURS_ONLY = "neighbours ";

  private Outliers2() {}

  record Retired(Format2.Episodes episodes, long timer) {}

  static Retired company(long timer) {
    return new Retired(new Format2.Episodes(Optional.empty(), Long.MIN_VALUE, 0), timer);
  }

  static Retired outliers(Format2Matching.Outliers old) {
    return new Retired(old.episodes(), old.timer());
  }

  record DroppedParcel(String key, long time) implements Layout.Irregular {
    @Override
    public void write(DataOutput out) throws IOException {
      out.writeUTF(key);
      out.writeLong(time);
      out.write(Layout.bytesOf(new Version2.Dropped()));
    }
  }

  /** Drops a waiting message that served only outliers. */
  static Object parcel(Format2Matching.Parcel old) {
    Format2Matching.Message message = old.message();
    boolean servedOutliers =
        message instanceof Format1.Found
            || message instanceof Format2Matching.Query
            || message instanceof Format1.Result
            || (message instanceof Format2Matching.Routed && old.key().startsWith(NEIGHBOURS_ONLY));
    return servedOutliers ? new DroppedParcel(old.key(), old.time()) : old;
  }
}
