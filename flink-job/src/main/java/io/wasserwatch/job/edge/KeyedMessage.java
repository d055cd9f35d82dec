package io.wasserwatch.job.edge;

import io.wasserwatch.detect.copy.HashBucket;
import io.wasserwatch.detect.copy.PackedShingle;
import io.wasserwatch.detect.copy.PastMatch;
import io.wasserwatch.detect.copy.ReplayState;
import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.incident.AlertOnset;
import io.wasserwatch.detect.join.Comparison;
import io.wasserwatch.detect.join.ComparisonRequest;
import io.wasserwatch.detect.join.EmbeddedWindow;
import io.wasserwatch.detect.join.Route;
import io.wasserwatch.detect.peer.PeerWindow;
import io.wasserwatch.detect.window.Series;

/**
 * What the steps of matching, replays and incidents send each other. Each step takes one of the
 * types in here, and buffers a message under its key until the watermark reaches its time.
 */
public sealed interface KeyedMessage {
  /** A route, a hash bucket, or a stream's {@link Series#key()}. */
  String key();

  /** The watermark by which all messages for the same windows have been sent. */
  long time();

  /** Word of a stream's window, or a partner that the join proposes for it. */
  sealed interface WatchInput extends KeyedMessage {}

  /** A stream's window, or a request for it. */
  sealed interface StoreInput extends KeyedMessage {}

  /** A request for comparisons, one of their results, or a window to compare. */
  sealed interface DuplicateInput extends KeyedMessage {}

  /** A stream's window, or a stream that is to get its windows. */
  sealed interface SubscriptionInput extends KeyedMessage {}

  /** A stream's meeting with a leader, or a window of either. */
  sealed interface PairInput extends KeyedMessage {}

  /** A stream's window, what a hash bucket holds of its past, or its inherited state. */
  sealed interface ReplayInput extends KeyedMessage {}

  /** A report that a stream exists, the start of an alert, or an alert that is due. */
  sealed interface IncidentInput extends KeyedMessage {
    /** Alerts are few, and a device or a burst may span any of them, so all share one key. */
    @Override
    default String key() {
      return "incidents";
    }
  }

  /** A message with a whole window in it. */
  sealed interface WithWindow extends KeyedMessage {
    EmbeddedWindow window();
  }

  /** One of a window's copies for the join. */
  record RoutedWindow(String key, long time, Route route, EmbeddedWindow window)
      implements WithWindow {}

  record KeyedWindow(String key, long time, EmbeddedWindow window)
      implements WithWindow, StoreInput, DuplicateInput {}

  record KeyedRequest(String key, long time, ComparisonRequest request)
      implements WatchInput, DuplicateInput {}

  record KeyedComparison(String key, long time, Comparison comparison)
      implements WatchInput, DuplicateInput {}

  /**
   * Asks for the key's windows within the horizon of this time to be sent to another key, or to
   * itself.
   */
  record WindowFetch(String key, long time, Series sendTo) implements StoreInput {}

  /** A window, under the key of the streams that may be its peers. */
  record ToPeers(String key, long time, PeerWindow window) implements KeyedMessage {}

  /**
   * A shingle that is to be hashed.
   *
   * @param isQuery whether it is looked up in its buckets, or only kept there
   */
  record ToHash(String key, long time, PackedShingle shingle, long expiresAt, boolean isQuery)
      implements KeyedMessage {
    public static ToHash toKeep(HashBucket.Entry entry) {
      Shingle shingle = entry.shingle();
      return new ToHash(
          shingle.series().key(),
          shingle.last().span().end(),
          PackedShingle.of(shingle),
          entry.expiresAt(),
          false);
    }
  }

  /** The same, in one of its buckets. */
  record InBucket(String key, long time, PackedShingle shingle, long expiresAt, boolean isQuery)
      implements KeyedMessage {
    public HashBucket.Entry entry() {
      return new HashBucket.Entry(shingle.get(), expiresAt);
    }
  }

  /** A stream's window. For a pair it may be the last of its subscription. */
  record KeyedShingle(String key, long time, PackedShingle shingle, boolean isLast)
      implements SubscriptionInput, PairInput, ReplayInput {}

  record Subscription(String key, long time, String receiver) implements SubscriptionInput {}

  record KeyedMeeting(String key, long time, PackedShingle follower, PackedShingle leader)
      implements PairInput {}

  /** An open near-duplicate alert, which the exact join hands on. */
  record InheritedCopy(String key, long time, Episodes episodes)
      implements SubscriptionInput, PairInput {}

  /** Stands for a stored message that no step has a use for. */
  record Dropped(String key, long time) implements KeyedMessage {}

  record KeyedPastMatch(String key, long time, PastMatch match) implements ReplayInput {}

  record KeyedReplayState(String key, long time, Series series, ReplayState state)
      implements ReplayInput {}

  record StreamReport(long time, Series series) implements IncidentInput {}

  record BegunAlert(long time, AlertOnset onset) implements IncidentInput {}

  record DueAlert(long time, Alert alert) implements IncidentInput {}
}
