package io.wasserwatch.detect.duplicate;

import static java.util.Objects.requireNonNull;

import io.wasserwatch.bytes.Bytes;
import io.wasserwatch.detect.Alert;
import io.wasserwatch.detect.AlertSerializer;
import io.wasserwatch.detect.Detail;
import io.wasserwatch.detect.Episodes;
import io.wasserwatch.detect.Figures;
import io.wasserwatch.detect.TimePhrases;
import io.wasserwatch.window.Span;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns one stream's comparisons with its partners into near-duplicate episodes. */
public final class DuplicateDetector {
  private Episodes episodes = new Episodes();

  /** For each watched partner, the windows in a row that matched it. */
  private Map<String, Integer> streaks = new TreeMap<>(Names.ORDER);

  private int outsideInARow;
  private long lastCompared;

  /**
   * Takes the stream's next window.
   *
   * @param comparisons those of this window, for each partner that had a window within the horizon
   * @param forgetAfter how long the partner of an open alert may have no window, in milliseconds
   */
  public void observe(
      Round round,
      List<Comparison> comparisons,
      MatchRule rule,
      long forgetAfter,
      Consumer<Alert> alerts) {
    Map<String, Comparison> byPartner = new HashMap<>();
    comparisons.stream()
        .filter(c -> c.step() == round.step() && !isMuted(round, c.partner(), rule))
        .forEach(c -> byPartner.put(c.partner(), c));
    int needed = round.series().spec().run(rule.confirm());
    countStreaks(round, byPartner, needed);
    Alert open = episodes.open();
    if (open != null) {
      followPartner(round, requireNonNull(open.match()), byPartner, rule, forgetAfter, alerts);
    }
    if (episodes.open() == null) {
      round.watched().stream()
          .filter(watched -> watched.held() && streaks.getOrDefault(watched.partner(), 0) >= needed)
          .map(Round.Watched::partner)
          .min(Names.ORDER)
          .ifPresent(
              partner -> alerts.accept(fire(round, requireNonNull(byPartner.get(partner)), rule)));
    }
  }

  /** Ends an open episode because the stream is being forgotten. */
  public void expire(long time, Consumer<Alert> alerts) {
    episodes.forget(time, alerts);
  }

  /** The firing record of the open episode. */
  public @Nullable Alert open() {
    return episodes.open();
  }

  /** Ends an open episode at its last comparison, because there will be no more. */
  public void abandon(String why, Consumer<Alert> alerts) {
    episodes.expire(lastCompared, why, alerts);
  }

  private void countStreaks(Round round, Map<String, Comparison> byPartner, int needed) {
    Map<String, Integer> next = new TreeMap<>(Names.ORDER);
    for (Round.Watched watched : round.watched()) {
      Comparison comparison = byPartner.get(watched.partner());
      if (comparison != null && comparison.verdict() == Comparison.Verdict.MATCH) {
        int before = watched.isNew() ? 0 : streaks.getOrDefault(watched.partner(), 0);
        next.put(watched.partner(), Math.min(needed, before + 1));
      }
    }
    streaks = next;
  }

  private void followPartner(
      Round round,
      String partner,
      Map<String, Comparison> byPartner,
      MatchRule rule,
      long forgetAfter,
      Consumer<Alert> alerts) {
    long time = round.span().end();
    Comparison comparison = byPartner.get(partner);
    if (isMuted(round, partner, rule)) {
      episodes.expire(time, "the pair with " + partner + " is muted now", alerts);
    } else if (round.watched().stream().noneMatch(watched -> watched.partner().equals(partner))) {
      // Other matches crowded the partner off the list. While they last, the episode does too.
      outsideInARow = streaks.isEmpty() ? outsideInARow + 1 : 0;
      if (outsideInARow >= round.series().spec().run(2)) {
        episodes.expire(time, "the matches that took the place of " + partner + " ended", alerts);
      }
    } else if (comparison == null) {
      if (time - lastCompared >= forgetAfter) {
        episodes.expire(time, partner + " has had no window to compare for too long", alerts);
      }
    } else {
      lastCompared = time;
      outsideInARow = comparison.verdict() == Comparison.Verdict.OUTSIDE ? outsideInARow + 1 : 0;
      if (outsideInARow >= round.series().spec().run(2)) {
        String summary = "no longer looks like " + partner + ": " + apart(comparison, rule);
        alerts.accept(
            episodes.resolve(Alert.Status.DIVERGED, evidence(round, comparison, rule), summary));
      }
    }
  }

  /** Muted partners are never proposed, but one may have been before a restore. */
  private static boolean isMuted(Round round, String partner, MatchRule rule) {
    return rule.mutes().mutes(round.series().stream(), partner);
  }

  private Alert fire(Round round, Comparison comparison, MatchRule rule) {
    outsideInARow = 0;
    lastCompared = round.span().end();
    String lasting = rule.confirm() > 1 ? " for " + rule.confirm() + " windows in a row" : "";
    String summary =
        "looks the same as "
            + comparison.partner()
            + lasting
            + ": "
            + apart(comparison, rule)
            + when(round.span(), comparison)
            + byChance(comparison);
    return episodes.fire(
        Alert.Type.NEAR_DUPLICATE,
        round.series(),
        comparison.partner(),
        evidence(round, comparison, rule),
        summary);
  }

  private static String when(Span own, Comparison comparison) {
    Span other = comparison.partnerWindow();
    if (own.start() == other.start() && own.end() == other.end()) {
      return "; both had this data " + TimePhrases.during(own);
    }
    return "; this stream had the data "
        + TimePhrases.during(own)
        + ", and "
        + comparison.partner()
        + " "
        + TimePhrases.during(other);
  }

  private static String byChance(Comparison comparison) {
    return comparison.couldBeChance()
        ? "; this could be chance, as independent sensors of one kind differ by about "
            + Figures.of(comparison.chance())
            + " in windows this large: use a smaller --radius, or groups"
        : "";
  }

  private static String apart(Comparison comparison, MatchRule rule) {
    if (comparison.distance() == 0) {
      return "identical";
    }
    double share = comparison.distance() / comparison.spread();
    return rule.metric().isCosine() || !Double.isFinite(share)
        ? "distance " + Figures.of(comparison.distance())
        : "they differ by "
            + Figures.of(comparison.distance())
            + ", "
            + Figures.percent(share)
            + " of the spread";
  }

  private static Alert.Evidence evidence(Round round, Comparison comparison, MatchRule rule) {
    return Alert.Evidence.detailed(
        round.span(),
        rule.metric().toString(),
        comparison.distance(),
        comparison.threshold(),
        new Detail.Likeness(
            comparison.partnerWindow(), comparison.chance(), comparison.couldBeChance()));
  }

  public void writeTo(DataOutput out) throws IOException {
    AlertSerializer.writeEpisodes(episodes, out);
    Bytes.writeCount(out, streaks.size());
    for (Map.Entry<String, Integer> streak : streaks.entrySet()) {
      out.writeUTF(streak.getKey());
      Bytes.writeCount(out, streak.getValue());
    }
    Bytes.writeCount(out, outsideInARow);
    out.writeLong(lastCompared);
  }

  public static DuplicateDetector readFrom(DataInput in, int version) throws IOException {
    DuplicateDetector detector = new DuplicateDetector();
    detector.episodes = AlertSerializer.readEpisodes(in, version);
    for (int left = Bytes.readSize(in); left > 0; left--) {
      detector.streaks.put(in.readUTF(), Bytes.readSize(in));
    }
    detector.outsideInARow = Bytes.readSize(in);
    detector.lastCompared = in.readLong();
    return detector;
  }
}
