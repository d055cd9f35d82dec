package io.wasserwatch.job.edge;

import io.wasserwatch.detect.bytes.Layout.Tag;
import io.wasserwatch.detect.copy.HashBucket;
import io.wasserwatch.detect.copy.PackedShingle;
import io.wasserwatch.detect.copy.PastMatch;
import io.wasserwatch.detect.copy.ReplayState;
import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.incident.AlertOnset;
import io.wasserwatch.detect.join.SimilarityJoin;
import io.wasserwatch.detect.peer.PeerWindow;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.function.QuantileFunction;

/**
 * What the steps of matching, replays and incidents send each other. Each step takes one of the
 * types in here, and buffers a message under its key until the watermark reaches its time.
 * Savepoints hold the tags.
 */
public sealed interface KeyedMessage {
  /** A group, a hash bucket, or a stream's {@link Series#key()}. */
  String key();

  /** The watermark by which all messages for the same windows have been sent. */
  long time();

  /** About the memory that it takes beyond what every message does. */
  default long byteCount() {
    return 0;
  }

  /** A window under a fixed radius, or a stream's inherited state. */
  sealed interface JoinInput extends KeyedMessage {}

  /** A shingle for one hash bucket or for all of its own, or word that a bucket has expired. */
  sealed interface BucketInput extends KeyedMessage {}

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

  @Tag('W')
  record KeyedWindow(String key, long time, Window window) implements JoinInput {
    @Override
    public long byteCount() {
      return 16L
          * (window.function() instanceof QuantileFunction steps
              ? steps.size()
              : window.span().samples());
    }
  }

  @Tag('J')
  record InheritedMatch(String key, long time, String stream, SimilarityJoin.Matched matched)
      implements JoinInput {}

  /** A window, under the key of the streams that may be its peers. */
  @Tag('P')
  record ToPeers(String key, long time, PeerWindow window) implements KeyedMessage {}

  /**
   * A shingle that is to be hashed.
   *
   * @param isQuery whether it is looked up in its buckets, or only kept there
   */
  @Tag('h')
  record ToHash(String key, long time, PackedShingle shingle, long expiresAt, boolean isQuery)
      implements KeyedMessage {
    @Override
    public long byteCount() {
      return shingle.byteCount();
    }

    public static ToHash toKeep(HashBucket.Entry entry) {
      Shingle shingle = entry.shingle();
      return new ToHash(
          shingle.series().key(),
          shingle.last().span().end(),
          entry.packed(),
          entry.expiresAt(),
          false);
    }
  }

  /** The same, in one of its buckets. */
  @Tag('b')
  record InBucket(String key, long time, HashBucket.Entry entry, boolean isQuery)
      implements BucketInput {}

  /** A shingle for all its buckets, under a key that all shingles of its time and group share. */
  @Tag('a')
  record InAllBuckets(String key, long time, HashBucket.Hashed hashed) implements BucketInput {}

  @Tag('x')
  record BucketExpiry(String key, long time) implements BucketInput {}

  /** A stream's window. For a pair it may be the last of its subscription. */
  @Tag('g')
  record KeyedShingle(String key, long time, PackedShingle shingle, boolean isLast)
      implements SubscriptionInput, PairInput, ReplayInput {
    @Override
    public long byteCount() {
      return 2L * shingle.byteCount();
    }
  }

  @Tag('u')
  record Subscription(String key, long time, String receiver) implements SubscriptionInput {}

  @Tag('M')
  record KeyedMeeting(String key, long time, PackedShingle follower, PackedShingle leader)
      implements PairInput {}

  /** An open near-duplicate alert, which the exact join hands on. */
  @Tag('I')
  record InheritedCopy(String key, long time, Episodes episodes)
      implements SubscriptionInput, PairInput {}

  /** Stands for a stored message that no step has a use for. */
  @Tag('-')
  record Dropped(String key, long time) implements KeyedMessage {}

  @Tag('m')
  record KeyedPastMatch(String key, long time, PastMatch match) implements ReplayInput {}

  @Tag('t')
  record KeyedReplayState(String key, long time, Series series, ReplayState state)
      implements ReplayInput {}

  @Tag('C')
  record StreamReport(long time, Series series) implements IncidentInput {}

  @Tag('B')
  record BegunAlert(long time, AlertOnset onset) implements IncidentInput {}

  @Tag('D')
  record DueAlert(long time, Alert alert) implements IncidentInput {}
}
