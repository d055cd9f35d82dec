package io.wasserwatch.detect.copy;

import io.wasserwatch.detect.window.Span;
import java.util.ArrayList;
import java.util.List;

/** The windows of a group that fell in one hash bucket within the look-back. */
public final class HashBucket {
  /** Bounds a window's cost. Only a looping stream or millions of like windows fill a bucket. */
  private static final int CAPACITY = 32;

  /** Oldest first. */
  List<Entry> entries = new ArrayList<>();

  record Entry(String stream, Fingerprint fingerprint, long expiresAt) {}

  /** Adds a window, and returns the earlier ones that it may repeat if it is a query. */
  public List<PastMatch> add(ReplayWindow window, ReplayRule rule) {
    Fingerprint own = window.fingerprint();
    List<PastMatch> found = new ArrayList<>();
    for (Entry entry : window.isQuery() ? entries : List.<Entry>of()) {
      Fingerprint old = entry.fingerprint();
      if (own.span().end() <= entry.expiresAt() && isPast(entry, window, rule)) {
        found.add(
            new PastMatch(
                own.step(),
                entry.stream(),
                own.step() - old.step(),
                old.span(),
                own.distance(old, rule.metric().p())));
      }
    }
    // Clocks differ, so a window removes only its own stream's expired entries. The rest go with
    // the bucket.
    entries.removeIf(
        entry ->
            entry.stream().equals(window.series().stream())
                && entry.expiresAt() < own.span().end());
    entries.add(new Entry(window.series().stream(), own, own.span().end() + window.lifetime()));
    entries.subList(0, Math.max(0, entries.size() - CAPACITY)).clear();
    return found;
  }

  /** A window that overlaps this one in time is no replay of it: that would be a near-duplicate. */
  private static boolean isPast(Entry entry, ReplayWindow window, ReplayRule rule) {
    Span own = window.fingerprint().span();
    long end = entry.fingerprint().span().end();
    String stream = window.series().stream();
    return entry.stream().equals(stream)
        ? window.fingerprint().step() - entry.fingerprint().step()
            >= window.series().spec().overlap()
        : end <= own.start() && end < own.end() && !rule.mutes().mutes(stream, entry.stream());
  }
}
