package io.wasserwatch.benchmarks.ratio;

/** Our figure beside a peer's, or beside a budget. A ratio above 1 is better for us. */
public record Ratio(String name, double ours, double theirs, String unit, double ratio) {
  /** For a figure of which more is better. */
  public static Ratio ofRate(String name, double ours, double theirs, String unit) {
    return new Ratio(name, ours, theirs, unit, ours / theirs);
  }

  /** For a figure of which less is better. */
  public static Ratio ofCost(String name, double ours, double theirs, String unit) {
    return new Ratio(name, ours, theirs, unit, theirs / ours);
  }
}
