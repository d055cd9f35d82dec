package io.wasserwatch.embedding;

/** A function's first coefficients in a {@link Basis}, and what they leave out. */
public final class Expansion {
  private final double[] coefficients;
  private final double error;

  Expansion(double[] coefficients, double error) {
    this.coefficients = coefficients;
    this.error = error;
  }

  /** The function's inner product with each element. */
  public double[] coefficients() {
    return coefficients.clone();
  }

  /** The number of coefficients. */
  public int terms() {
    return coefficients.length;
  }

  /** The truncation error: the L2 distance from the function to the sum of these terms. */
  public double error() {
    return error;
  }

  @Override
  public String toString() {
    return terms() + " terms, error " + (float) error;
  }
}
