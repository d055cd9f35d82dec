package io.wasserwatch.job.edge;

import io.wasserwatch.detect.duplicate.Comparison;
import io.wasserwatch.detect.duplicate.Gist;
import io.wasserwatch.detect.duplicate.Round;
import io.wasserwatch.detect.duplicate.Route;
import io.wasserwatch.detect.duplicate.Shortlist;
import io.wasserwatch.detect.outlier.Answer;
import io.wasserwatch.detect.outlier.Inquiry;
import io.wasserwatch.detect.outlier.Sighting;
import io.wasserwatch.window.Window;

/**
 * What the steps of matching send each other. Each step takes one of the types in here, and buffers
 * a message under its key until the watermark reaches its time.
 */
public sealed interface MatchMessage {
  /** The bytes of a message with no window in it. */
  long OVERHEAD = 400;

  /** A route, or a stream's {@link Series#key()}. */
  String key();

  /** The watermark by which all messages for the same windows have been sent. */
  long time();

  /** A stream's own window, or a partner that was proposed for it. */
  sealed interface FollowInput extends MatchMessage {}

  /** A stream's request for comparisons, or one of their results. */
  sealed interface ConfirmInput extends MatchMessage {}

  /** A stream's own window, or its distance to a neighbour. */
  sealed interface CompanyInput extends MatchMessage {}

  /** A shard's window, or a query for the nearest of them. */
  sealed interface SweepInput extends MatchMessage {}

  /** A stream's query, or a shard's answer. */
  sealed interface OutlierInput extends MatchMessage {}

  /** About the memory that it takes. */
  default long bytes() {
    return OVERHEAD;
  }

  record KeyedWindow(String key, long time, SerializedWindow window)
      implements FollowInput, CompanyInput, SweepInput {
    @Override
    public long bytes() {
      return OVERHEAD + window.bytes();
    }
  }

  /** A window on its way to be matched. */
  record RoutedWindow(String key, long time, Route route, Gist gist, SerializedWindow packed)
      implements MatchMessage, Shortlist.Entrant {
    @Override
    public Window window() {
      return packed.unpack();
    }

    @Override
    public long bytes() {
      return 2 * OVERHEAD + packed.bytes();
    }
  }

  record KeyedComparison(String key, long time, Comparison comparison)
      implements FollowInput, ConfirmInput {}

  record KeyedRound(String key, long time, Round round) implements ConfirmInput {}

  record KeyedSighting(String key, long time, Sighting sighting) implements CompanyInput {}

  record KeyedInquiry(String key, long time, Inquiry inquiry) implements SweepInput, OutlierInput {
    @Override
    public long bytes() {
      return OVERHEAD + SerializedWindow.bytesUnpacked(inquiry.window());
    }
  }

  record KeyedAnswer(String key, long time, Answer answer) implements OutlierInput {}
}
