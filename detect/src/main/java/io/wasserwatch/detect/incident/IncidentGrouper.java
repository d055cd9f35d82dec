package io.wasserwatch.detect.incident;

import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.incident.IncidentStore.Membership;
import io.wasserwatch.detect.incident.IncidentStore.Progress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives alerts their incident, one point of event time after another. The order of arrival within a
 * time does not matter.
 *
 * <p>An alert joins an incident only if its {@linkplain AlertOnset onset} is near the incident's:
 * on the same device, in a {@linkplain AlertRate burst} across its group, or as the successor of
 * one of its alerts. That an incident is still open is no reason to join it, and one that has ended
 * takes no more alerts.
 */
public record IncidentGrouper(IncidentStore store, long time) {
  /** A burst that goes on takes in onsets for this many steps at most, so that it pages again. */
  private static final int LONGEST_BURST = 24;

  /**
   * A burst raises the usual rate only after this many steps, so one outage does not hide the next.
   */
  private static final int UNLEARNED_STEPS = 6;

  /** Clusters are kept for this many windows, for alerts that are slow to be confirmed. */
  private static final int KEPT_WINDOWS = 24;

  /**
   * More streams than this are a site or a service, whose alerts need a burst to belong together.
   */
  private static final int LARGEST_DEVICE = 600;

  /* A key's first letter says what it holds: the StreamCount of a group (G) or a device (D), the
   * RecentClusters of a device (d), a lone stream (s) or a group's bursts (b), an AlertRate (r), an
   * alert's Membership (A), or an incident's Progress (I). */

  private static final long MONTH = Duration.ofDays(30).toMillis();

  private static final Comparator<AlertOnset> EARLIEST_FIRST =
      Comparator.comparingLong(AlertOnset::age)
          .reversed()
          .thenComparing(AlertOnset::stream)
          .thenComparing(AlertOnset::type);

  /** Takes a stream's report for the {@link StreamCount}. */
  public void count(String group, @Nullable String device) throws Exception {
    for (String key : device == null ? List.of("G" + group) : List.of("G" + group, "D" + device)) {
      StreamCount size = streamCount(key);
      size.count(time);
      store.put(key, size, time + MONTH);
    }
  }

  /** Takes all alerts that fire at this time. */
  public void begin(List<AlertOnset> onsets) throws Exception {
    Map<String, List<AlertOnset>> firstOnDevice = new TreeMap<>();
    for (AlertOnset onset : onsets.stream().sorted(EARLIEST_FIRST).toList()) {
      String key = deviceKey(onset);
      RecentClusters clusters = clustersAt(key);
      OnsetCluster cluster = clusters.nearest(time - onset.age(), onset.reach()).orElse(null);
      if (cluster == null) {
        cluster = clusters.open(time, onset);
        firstOnDevice.computeIfAbsent(kindOf(onset), any -> new ArrayList<>()).add(onset);
      }
      cluster.add(onset.quantity());
      keep(key, clusters, onset);
    }
    for (List<AlertOnset> ofKind : firstOnDevice.values()) {
      findBursts(ofKind);
    }
  }

  /** Takes the onsets of one type in one group, each the first on its device. */
  private void findBursts(List<AlertOnset> onsets) throws Exception {
    AlertOnset slowest =
        Collections.max(onsets, Comparator.comparingLong(AlertOnset::windowMillis));
    String kind = kindOf(slowest);
    StreamCount size = streamCount("G" + slowest.group());
    AlertRate rate =
        store.get("r" + kind, time) instanceof AlertRate known ? known : new AlertRate(size.since);
    rate.add(time, onsets, slowest.windowMillis());
    RecentClusters bursts = clustersAt("b" + kind);
    int usual = 0;
    for (AlertOnset onset : onsets) {
      long start = time - onset.age();
      boolean isSharp = rate.isBurst(start, onset, 1, size.streams());
      OnsetCluster burst = bursts.nearest(start, onset.reach()).orElse(null);
      if (burst == null
          && (isSharp || rate.isBurst(start, onset, AlertOnset.NEAR_STEPS, size.streams()))) {
        burst = bursts.open(time, onset);
      } else if (burst != null && isSharp && start <= burst.first + LONGEST_BURST * onset.step()) {
        burst.last = Math.max(burst.last, start);
      }
      boolean isOutage =
          burst != null
              && start < burst.first + UNLEARNED_STEPS * onset.step()
              && rate.isRaised(start, onset, size.streams());
      usual += isOutage ? 0 : 1;
    }
    rate.learn(usual);
    store.put("r" + kind, rate, time + 10 * AlertRate.MEMORY * slowest.windowMillis());
    keep("b" + kind, bursts, slowest);
  }

  /** Gives a firing record its incident and severity. Its onset must have been taken. */
  public Alert fire(Alert alert, AlertOnset onset) throws Exception {
    long firedAt = time - AlertOnset.holdFor(alert);
    long start = firedAt - onset.age();
    String key = deviceKey(onset);
    RecentClusters clusters = clustersAt(key);
    OnsetCluster cluster =
        clusters.nearest(start, onset.reach()).orElseGet(() -> clusters.open(firedAt, onset));
    String inherited = inheritedBy(alert, start - onset.reach());
    if (cluster.incident == null) {
      String ofBurst = inherited == null ? joinBurst(alert, onset, start) : null;
      cluster.isInBurst = ofBurst != null;
      cluster.incident =
          requireNonNullElse(inherited, requireNonNullElse(ofBurst, alert.incident()));
      keep(key, clusters, onset);
    }
    Membership membership =
        new Membership(
            requireNonNullElse(inherited, cluster.incident), severity(alert.rating(), cluster));
    store.put("A" + alert.id(), membership, Long.MAX_VALUE);
    if (membership.incident().equals(alert.incident())) {
      store.put("I" + alert.incident(), new Progress(cluster.last, 1), Long.MAX_VALUE);
    } else if (inherited == null) {
      countOpen(membership.incident(), 1);
    }
    return alert.inIncident(membership.incident(), membership.severity());
  }

  /**
   * The incident of the alert that this one supersedes, unless this is drift that began later. That
   * is a new fault, and the earlier alert then leaves its incident.
   */
  private @Nullable String inheritedBy(Alert alert, long earliestOnset) throws Exception {
    if (!(store.get("A" + alert.id(), time) instanceof Membership earlier)) {
      return null;
    }
    if (alert.type() == Alert.Type.DRIFT
        && store.get("I" + earlier.incident(), time) instanceof Progress progress
        && earliestOnset > progress.onset()) {
      countOpen(earlier.incident(), -1);
      return null;
    }
    return earlier.incident();
  }

  /**
   * The incident of the burst that the onset is part of, if any. The first alert to fire names it.
   */
  private @Nullable String joinBurst(Alert alert, AlertOnset onset, long start) throws Exception {
    String kind = kindOf(onset);
    RecentClusters bursts = clustersAt("b" + kind);
    OnsetCluster burst = bursts.nearest(start, onset.reach()).orElse(null);
    if (burst == null
        || !(store.get("r" + kind, time) instanceof AlertRate rate)
        || !rate.isRaised(start, onset, streamCount("G" + onset.group()).streams())) {
      return null;
    }
    if (burst.incident == null) {
      burst.incident = alert.incident();
      keep("b" + kind, bursts, onset);
    }
    return burst.incident;
  }

  /** Whether the alert's firing record has been given its incident. */
  public boolean hasFired(Alert alert) throws Exception {
    return store.get("A" + alert.id(), time) != null;
  }

  /**
   * Gives a resolved record the incident and severity of its firing one, and offers the incident to
   * its successor.
   */
  public Alert resolve(Alert alert) throws Exception {
    Membership membership =
        store.get("A" + alert.id(), time) instanceof Membership known
            ? known
            : new Membership(alert.incident(), alert.rating().severity());
    store.remove("A" + alert.id());
    if (alert.supersededBy() == null) {
      countOpen(membership.incident(), -1);
    } else {
      store.put("A" + alert.supersededBy(), membership, Long.MAX_VALUE);
    }
    return alert.inIncident(membership.incident(), membership.severity());
  }

  /** An incident that an earlier release opened has no count. */
  private void countOpen(String incident, int more) throws Exception {
    if (store.get("I" + incident, time) instanceof Progress progress) {
      long open = progress.openAlerts() + more;
      store.put(
          "I" + incident,
          new Progress(progress.onset(), open),
          open > 0 ? Long.MAX_VALUE : time + MONTH);
    }
  }

  /**
   * One level up: from {@code info} with a second quantity of the device, from {@code warning} with
   * a third, and from either in a burst.
   */
  private static Alert.Severity severity(Alert.Rating own, OnsetCluster cluster) {
    if (own.isRoutine()) {
      return own.severity();
    }
    if (own.severity() == Alert.Severity.INFO) {
      return cluster.isInBurst || cluster.quantities.size() >= 2
          ? Alert.Severity.WARNING
          : Alert.Severity.INFO;
    }
    return cluster.isInBurst || cluster.quantities.size() >= OnsetCluster.MOST_QUANTITIES
        ? Alert.Severity.CRITICAL
        : own.severity();
  }

  /** The clusters under a key, without those whose incident has ended. */
  private RecentClusters clustersAt(String key) throws Exception {
    RecentClusters clusters =
        store.get(key, time) instanceof RecentClusters known ? known : new RecentClusters();
    for (Iterator<OnsetCluster> each = clusters.all.iterator(); each.hasNext(); ) {
      String incident = each.next().incident;
      if (incident != null
          && store.get("I" + incident, time) instanceof Progress progress
          && progress.openAlerts() == 0) {
        each.remove();
      }
    }
    return clusters;
  }

  private void keep(String key, RecentClusters clusters, AlertOnset onset) throws Exception {
    clusters.expiry =
        Math.max(
            clusters.expiry, time + Math.max(onset.age(), KEPT_WINDOWS * onset.windowMillis()));
    store.put(key, clusters, clusters.expiry);
  }

  private StreamCount streamCount(String key) throws Exception {
    return store.get(key, time) instanceof StreamCount known ? known : new StreamCount(time);
  }

  private String deviceKey(AlertOnset onset) throws Exception {
    String device = onset.device();
    boolean isAlone = device == null || streamCount("D" + device).streams() > LARGEST_DEVICE;
    return isAlone ? "s" + onset.stream() : "d" + device;
  }

  private static String kindOf(AlertOnset onset) {
    return onset.type().label() + " " + onset.group();
  }
}
