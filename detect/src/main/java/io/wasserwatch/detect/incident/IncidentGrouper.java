package io.wasserwatch.detect.incident;

import static java.util.Objects.requireNonNullElse;

import io.wasserwatch.detect.episode.Alert;
import io.wasserwatch.detect.incident.IncidentStore.Membership;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Gives alerts their incident, one point of event time after another. The order of arrival within a
 * time does not matter.
 *
 * <p>Alerts share an incident when they begin together on one device, when they begin in a
 * {@linkplain AlertRate burst} across their group, or when one supersedes the other. What is still
 * open plays no part, since in a large fleet something always is.
 */
public record IncidentGrouper(IncidentStore store, long time) {
  /** An alert begins together with those up to this many windows before it. */
  static final int TOGETHER = 3;

  /**
   * An incident takes in new alerts for this many windows at most, so that a new problem pages
   * again.
   */
  static final int LONGEST = 24;

  /**
   * More streams than this are a site or a service, whose alerts need a burst to belong together.
   */
  private static final int LARGEST_DEVICE = 600;

  /* A key's first letter says what it holds: the StreamCount of a group (G) or a device (D), the
   * DeviceAlerts of a device (d) or a lone stream (s), an AlertRate (r), or an alert's Membership (A). */

  private static final long STREAM_COUNT_LIFE = Duration.ofDays(30).toMillis();

  /** Takes a stream's report for the {@link StreamCount}. */
  public void count(String group, @Nullable String device) throws Exception {
    for (String key : device == null ? List.of("G" + group) : List.of("G" + group, "D" + device)) {
      StreamCount size =
          store.get(key, time) instanceof StreamCount known ? known : new StreamCount(time);
      size.count(time);
      store.put(key, size, time + STREAM_COUNT_LIFE);
    }
  }

  /** Takes all alerts that begin at this time. */
  public void begin(List<AlertOnset> onsets) throws Exception {
    Map<String, List<AlertOnset>> byDevice = new TreeMap<>();
    for (AlertOnset onset : onsets) {
      byDevice.computeIfAbsent(deviceKey(onset), key -> new ArrayList<>()).add(onset);
    }
    Map<String, List<AlertOnset>> firstOnDevice = new TreeMap<>();
    for (Map.Entry<String, List<AlertOnset>> device : byDevice.entrySet()) {
      DeviceAlerts alerts =
          store.get(device.getKey(), time) instanceof DeviceAlerts known
              ? known
              : new DeviceAlerts(time);
      device
          .getValue()
          .sort(Comparator.comparing(AlertOnset::stream).thenComparing(AlertOnset::type));
      if (alerts.streams.isEmpty()) {
        device.getValue().stream()
            .collect(
                Collectors.toMap(IncidentGrouper::rateKey, onset -> onset, (first, later) -> first))
            .forEach(
                (key, onset) ->
                    firstOnDevice.computeIfAbsent(key, none -> new ArrayList<>()).add(onset));
      }
      device.getValue().forEach(onset -> alerts.add(onset.stream()));
      long window = longestWindow(device.getValue());
      alerts.expiry =
          Math.max(
              alerts.expiry,
              Math.min(time + TOGETHER * window + window / 2, alerts.start + LONGEST * window));
      store.put(device.getKey(), alerts, alerts.expiry);
    }
    for (Map.Entry<String, List<AlertOnset>> group : firstOnDevice.entrySet()) {
      StreamCount size =
          store.get("G" + group.getValue().get(0).group(), time) instanceof StreamCount known
              ? known
              : new StreamCount(time);
      AlertRate rate =
          store.get(group.getKey(), time) instanceof AlertRate known
              ? known
              : new AlertRate(size.since);
      long window = longestWindow(group.getValue());
      rate.add(time, group.getValue().size(), window, size.streams());
      rate.expiry = time + 10 * AlertRate.MEMORY * window;
      store.put(group.getKey(), rate, rate.expiry);
    }
  }

  /** Gives a firing record its incident and severity. Its onset must have been taken. */
  public Alert fire(Alert alert, AlertOnset onset) throws Exception {
    String key = deviceKey(onset);
    DeviceAlerts device =
        store.get(key, time) instanceof DeviceAlerts known ? known : new DeviceAlerts(time);
    String inherited =
        store.get("A" + alert.id(), time) instanceof Membership earlier ? earlier.incident() : null;
    String incident = device.incident;
    if (incident == null) {
      incident = requireNonNullElse(inherited, alert.incident());
      if (inherited == null
          && store.get(rateKey(onset), time) instanceof AlertRate rate
          && rate.isBursting
          && rate.last >= device.start) {
        device.isInBurst = true;
        incident = requireNonNullElse(rate.incident, incident);
        rate.incident = incident;
        store.put(rateKey(onset), rate, rate.expiry);
      }
      device.incident = incident;
      store.put(key, device, device.expiry);
    }
    Membership membership =
        new Membership(requireNonNullElse(inherited, incident), severity(alert.rating(), device));
    store.put("A" + alert.id(), membership, Long.MAX_VALUE);
    return alert.inIncident(membership.incident(), membership.severity());
  }

  /** Whether the alert's firing record has been given its incident. */
  public boolean hasFired(Alert alert) throws Exception {
    return store.get("A" + alert.id(), time) != null;
  }

  /**
   * Gives a resolved record the incident and severity of its firing one, and passes the incident on
   * to its successor.
   */
  public Alert resolve(Alert alert) throws Exception {
    Membership membership =
        store.get("A" + alert.id(), time) instanceof Membership known
            ? known
            : new Membership(alert.incident(), alert.rating().severity());
    store.remove("A" + alert.id());
    if (alert.supersededBy() != null) {
      store.put("A" + alert.supersededBy(), membership, Long.MAX_VALUE);
    }
    return alert.inIncident(membership.incident(), membership.severity());
  }

  /**
   * One level up: from {@code info} with a second stream of the device, from {@code warning} with a
   * third, and from either in a burst.
   */
  private static Alert.Severity severity(Alert.Rating own, DeviceAlerts device) {
    if (own.isRoutine()) {
      return own.severity();
    }
    if (own.severity() == Alert.Severity.INFO) {
      return device.isInBurst || device.streams.size() >= 2
          ? Alert.Severity.WARNING
          : Alert.Severity.INFO;
    }
    return device.isInBurst || device.streams.size() >= DeviceAlerts.MOST_STREAMS
        ? Alert.Severity.CRITICAL
        : own.severity();
  }

  private String deviceKey(AlertOnset onset) throws Exception {
    String device = onset.device();
    boolean isAlone =
        device == null
            || (store.get("D" + device, time) instanceof StreamCount size
                && size.streams() > LARGEST_DEVICE);
    return isAlone ? "s" + onset.stream() : "d" + device;
  }

  private static String rateKey(AlertOnset onset) {
    return "r" + onset.type().label() + " " + onset.group();
  }

  private static long longestWindow(List<AlertOnset> onsets) {
    return onsets.stream().mapToLong(AlertOnset::windowMillis).max().orElseThrow();
  }
}
