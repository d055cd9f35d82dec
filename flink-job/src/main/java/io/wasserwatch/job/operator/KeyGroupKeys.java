package io.wasserwatch.job.operator;

import org.apache.flink.runtime.state.KeyGroupRangeAssignment;

/**
 * One key in each key group, under which the messages of all the group's keys are buffered
 * together. Most keys get a message or two, and an entry in RocksDB and a timer for each would cost
 * far more than matching them. Savepoints hold these keys, so they must not change.
 */
final class KeyGroupKeys {
  private final String[] names;

  KeyGroupKeys(int keyGroups) {
    names = new String[keyGroups];
    for (int number = 0, named = 0; named < keyGroups; number++) {
      String name = "#" + number;
      int group = KeyGroupRangeAssignment.assignToKeyGroup(name, keyGroups);
      if (names[group] == null) {
        names[group] = name;
        named++;
      }
    }
  }

  String of(String key) {
    return names[KeyGroupRangeAssignment.assignToKeyGroup(key, names.length)];
  }
}
