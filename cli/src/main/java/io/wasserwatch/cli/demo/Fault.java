package io.wasserwatch.cli.demo;

import io.wasserwatch.detect.episode.Alert;

/**
 * Something wrong that the demo plants.
 *
 * @param second when it begins, from the start of the data
 * @param expected the alert that it should raise
 */
record Fault(String stream, String what, int second, Alert.Type expected) {
  /** The minutes that it has lasted at the given second; negative before it begins. */
  double minutesAt(int now) {
    return (now - second) / 60.0;
  }

  boolean affects(String name, int now) {
    return stream.equals(name) && now >= second;
  }
}
