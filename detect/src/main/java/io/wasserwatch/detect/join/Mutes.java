package io.wasserwatch.detect.join;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * The pairs of streams that are redundant on purpose, and so never match.
 *
 * @param sets two streams that both fit one of these are muted
 */
public record Mutes(List<NamePattern> sets, List<Pair> pairs) {

  /** A pattern for the names of streams. */
  @FunctionalInterface
  public interface NamePattern {
    /** The text that each wildcard stands for. Empty if the name does not fit. */
    Optional<List<String>> captures(String name);
  }

  /** Mutes a stream that fits one side with those that fit the other, with the same wildcards. */
  public record Pair(NamePattern one, NamePattern other) {
    private boolean joins(String first, String second) {
      List<String> left = one.captures(first).orElse(null);
      List<String> right = left == null ? null : other.captures(second).orElse(null);
      return left != null
          && right != null
          && (left.isEmpty() || right.isEmpty() || left.equals(right));
    }
  }

  /** Whether the two streams are muted, in either order. */
  public boolean mutes(String one, String other) {
    return arePaired(one, other) || (!sets.isEmpty() && setsOf(one).intersects(setsOf(other)));
  }

  private boolean arePaired(String one, String other) {
    for (Pair pair : pairs) {
      if (pair.joins(one, other) || pair.joins(other, one)) {
        return true;
      }
    }
    return false;
  }

  BitSet setsOf(String stream) {
    BitSet fitting = new BitSet(0);
    for (int i = 0; i < sets.size(); i++) {
      fitting.set(i, sets.get(i).captures(stream).isPresent());
    }
    return fitting;
  }
}
