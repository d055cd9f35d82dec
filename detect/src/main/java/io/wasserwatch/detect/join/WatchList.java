package io.wasserwatch.detect.join;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The partners that were proposed for one stream, each of which its next windows are compared with.
 *
 * <p>A dataflow has no cycles, so the list is never told which partner an alert names. It keeps
 * each partner that may have been confirmed, and drops a chance match after a few windows.
 */
public final class WatchList {
  private static final int CAPACITY = 4;

  /** A partner proposed this often is as established as any. */
  private static final int ESTABLISHED = 8;

  /** The least recently proposed first. */
  final List<Entry> entries = new ArrayList<>();

  /** Takes the stream's next window, and the partner proposed for it. */
  public ComparisonRequest next(
      ComparisonRequest window, @Nullable String proposed, MatchRule rule) {
    int needed = window.series().spec().run(rule.confirm());
    boolean isNew = proposed != null && promote(proposed);
    for (Entry entry : entries) {
      entry.matchedWindows = Math.min(needed, entry.matchedWindows + (proposed == null ? 0 : 1));
      entry.unmatchedInARow = proposed == null ? Math.min(2, entry.unmatchedInARow + 1) : 0;
    }
    // One window without a proposal may be a missed hash.
    entries.removeIf(entry -> entry.matchedWindows < needed && entry.unmatchedInARow == 2);
    List<ComparisonRequest.Watched> watched =
        entries.stream()
            .map(
                entry ->
                    new ComparisonRequest.Watched(
                        entry.partner,
                        isNew && entry.partner.equals(proposed),
                        entry.matchedWindows == needed))
            .toList();
    return new ComparisonRequest(window.series(), window.step(), window.span(), watched);
  }

  public boolean isEmpty() {
    return entries.isEmpty();
  }

  /** Moves a partner to the end of the list, and says whether it is new there. */
  private boolean promote(String partner) {
    Entry entry =
        entries.stream()
            .filter(e -> e.partner.equals(partner))
            .findAny()
            .orElseGet(() -> new Entry(partner));
    boolean isNew = !entries.remove(entry);
    if (entries.size() == CAPACITY) {
      entries.remove(Collections.min(entries, Comparator.comparingInt(e -> e.proposals)));
    }
    entry.proposals = Math.min(ESTABLISHED, entry.proposals + 1);
    entries.add(entry);
    return isNew;
  }

  static final class Entry {
    final String partner;
    int proposals;

    /** The stream's windows that matched any partner since this one joined the list. */
    int matchedWindows;

    int unmatchedInARow;

    Entry(String partner) {
      this.partner = partner;
    }
  }
}
