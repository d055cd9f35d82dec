package io.wasserwatch.detect.joint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.MathArrays;

/**
 * The linear map under which a device's rows are compared, fitted to normal windows.
 *
 * <p>With C = LLᵀ the correlation matrix, L⁻¹ whitens: every combination of sensors gets variance
 * 1, so a broken relation counts as much as a changed level. Each direction is then weighted by 1 −
 * ρ, where ρ is its correlation from one row to the next. A slow direction, such as a temperature,
 * has shown only a few independent values, and would otherwise raise an alert whenever it wanders
 * on. With D half the covariance of the steps between rows, the whole map is L⁻¹DC⁻¹.
 */
final class Whitening {
  /**
   * Added to the correlation matrix's diagonal, so that an exact relation counts for 30 times a
   * free sensor, and not infinitely.
   */
  private static final double RIDGE = 1e-3;

  private final Standardization standardization;
  private final RealMatrix correlation;
  private final RealMatrix steps;
  private final CholeskyDecomposition cholesky;

  Whitening(List<String> sensors, List<RowWindow> windows) {
    standardization = Standardization.of(sensors, windows);
    List<double[]> rows = new ArrayList<>();
    List<double[]> differences = new ArrayList<>();
    for (RowWindow window : windows) {
      double[][] own = standardization.clippedRows(window);
      rows.addAll(Arrays.asList(own));
      for (int row = 1; row < own.length; row++) {
        differences.add(MathArrays.ebeSubtract(own[row], own[row - 1]));
      }
    }
    // With hardly more rows than sensors, most relations are chance, and are shrunk away.
    double ridge =
        Math.max(RIDGE, Math.min(1, StrictMath.pow((double) sensors.size() / rows.size(), 4)));
    correlation = meanProducts(rows, 1, ridge);
    steps = meanProducts(differences, 0.5, ridge);
    cholesky = new CholeskyDecomposition(correlation);
  }

  private static RealMatrix meanProducts(List<double[]> rows, double factor, double ridge) {
    int size = rows.get(0).length;
    double[][] sums = new double[size][size];
    for (double[] row : rows) {
      for (int i = 0; i < size; i++) {
        for (int j = 0; j <= i; j++) {
          sums[i][j] += row[i] * row[j];
        }
      }
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        sums[i][j] = factor * sums[i][j] / rows.size() + (i == j ? ridge : 0);
        sums[j][i] = sums[i][j];
      }
    }
    return MatrixUtils.createRealMatrix(sums);
  }

  Standardization standardization() {
    return standardization;
  }

  double correlation(int one, int other) {
    return correlation.getEntry(one, other);
  }

  /**
   * The vectors that project a standardized row as the given lines project the whitened one. They
   * are scaled so that normal rows have a mean square of 1 along them.
   */
  double[][] pullBack(double[][] lines) {
    RealMatrix upper = cholesky.getLT();
    double[][] directions = new double[lines.length][];
    double variance = 0;
    for (int i = 0; i < lines.length; i++) {
      RealVector line = MatrixUtils.createRealVector(lines[i]);
      MatrixUtils.solveUpperTriangularSystem(upper, line);
      RealVector direction = cholesky.getSolver().solve(steps.operate(line));
      variance += direction.dotProduct(correlation.operate(direction)) / lines.length;
      directions[i] = direction.toArray();
    }
    for (double[] direction : directions) {
      MathArrays.scaleInPlace(1 / Math.sqrt(variance), direction);
    }
    return directions;
  }

  /**
   * For each sensor, the vector that projects a standardized row on the line along which that
   * sensor alone moves the whitened one.
   */
  double[][] sensorDirections() {
    RealMatrix map =
        MatrixUtils.createRealMatrix(
            pullBack(
                MatrixUtils.createRealIdentityMatrix(correlation.getRowDimension()).getData()));
    double[][] products = map.transpose().multiply(map).getData();
    for (int sensor = 0; sensor < products.length; sensor++) {
      MathArrays.scaleInPlace(1 / Math.sqrt(products[sensor][sensor]), products[sensor]);
    }
    return products;
  }
}
