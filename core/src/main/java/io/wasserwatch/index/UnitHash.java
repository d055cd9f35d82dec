package io.wasserwatch.index;

import io.wasserwatch.hash.HashFamily;
import io.wasserwatch.hash.Hashes;
import io.wasserwatch.hash.StableHash;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The p-stable family for a radius of 1, with what planning and hashing need kept at hand. */
final class UnitHash {
  private static final Map<Double, UnitHash> BY_EXPONENT = new ConcurrentHashMap<>();
  private static final int STEPS_IN_OCTAVE = 4;
  private static final int OCTAVES = 16;

  private final HashFamily family;
  private final double[] collisions = new double[STEPS_IN_OCTAVE * OCTAVES + 1];
  private final Map<Integer, Hashes> drawn = new ConcurrentHashMap<>();

  private UnitHash(double p) {
    // Heavier tails need wider buckets for a pair at the radius to collide about as often.
    family = StableHash.of(p, Math.min(1e300, StrictMath.pow(4, 2 / p) * p / 2));
    Arrays.setAll(
        collisions, i -> family.collisionProbability(Math.pow(2, (double) i / STEPS_IN_OCTAVE)));
  }

  static UnitHash of(double p) {
    return BY_EXPONENT.computeIfAbsent(p, UnitHash::new);
  }

  double atRadius() {
    return collisions[0];
  }

  /** The collision probability at the nearest tabulated distance, for a distance of 1 or more. */
  double roughCollisionProbability(double distance) {
    double step = Math.rint(Math.log(distance) / Math.log(2) * STEPS_IN_OCTAVE);
    return collisions[(int) Math.min(step, collisions.length - 1)];
  }

  /** The one draw that all indexes share. */
  Hashes draw(int count) {
    return drawn.computeIfAbsent(count, wanted -> family.draw(wanted, 0x57A55E2L));
  }
}
