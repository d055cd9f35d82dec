package io.wasserwatch.detect.duplicate;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The partners that were proposed for one stream, each of which its next windows are compared with.
 *
 * <p>A dataflow has no way back, so the list cannot learn which partner an alert names. It holds on
 * to each that could have been confirmed, and lets go of a chance match after a few windows.
 */
public final class WatchList {
  private static final int CAPACITY = 4;

  /** A partner proposed this often is as established as any. */
  private static final int ESTABLISHED = 8;

  /** Longest since it was proposed first. */
  private final List<Entry> entries;

  public WatchList() {
    this(new ArrayList<>());
  }

  private WatchList(List<Entry> entries) {
    this.entries = entries;
  }

  /** Of the proposals for one window from its routes: a close one first, then the smallest name. */
  public static Optional<Comparison> choose(Window window, List<Comparison> proposals) {
    return proposals.stream()
        .filter(proposal -> proposal.step() == window.step())
        .min(
            Comparator.comparing((Comparison proposal) -> !proposal.isClose())
                .thenComparing(Comparison::partner, Names.ORDER)
                .thenComparingDouble(Comparison::distance));
  }

  /** Takes the stream's next window, and the partner proposed for it. */
  public Round next(Window window, @Nullable String proposed, MatchRule rule) {
    int needed = window.series().spec().run(rule.confirm());
    boolean isNew = proposed != null && promote(proposed);
    for (Entry entry : entries) {
      entry.matchedWindows = Math.min(needed, entry.matchedWindows + (proposed == null ? 0 : 1));
      entry.unmatchedInARow = proposed == null ? Math.min(2, entry.unmatchedInARow + 1) : 0;
    }
    // One window without a proposal may be a missed hash.
    entries.removeIf(entry -> entry.matchedWindows < needed && entry.unmatchedInARow == 2);
    List<Round.Watched> watched =
        entries.stream()
            .map(
                entry ->
                    new Round.Watched(
                        entry.partner,
                        isNew && entry.partner.equals(proposed),
                        entry.matchedWindows == needed))
            .toList();
    return new Round(window.series(), window.step(), window.span(), watched);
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

  public void writeTo(DataOutput out) throws IOException {
    Bytes.writeCount(out, entries.size());
    for (Entry entry : entries) {
      out.writeUTF(entry.partner);
      Bytes.writeCount(out, entry.proposals);
      Bytes.writeCount(out, entry.matchedWindows);
      Bytes.writeCount(out, entry.unmatchedInARow);
    }
  }

  public static WatchList readFrom(DataInput in) throws IOException {
    return new WatchList(
        Bytes.readAll(
            in,
            from -> {
              Entry entry = new Entry(from.readUTF());
              entry.proposals = Bytes.readSize(from);
              entry.matchedWindows = Bytes.readSize(from);
              entry.unmatchedInARow = Bytes.readSize(from);
              return entry;
            }));
  }

  private static final class Entry {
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
