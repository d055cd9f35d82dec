package io.wasserwatch.embedding;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * A function's values at Gauss nodes in [0, 1], on panels that were halved until it is smooth on
 * each. It follows jumps and infinite ends, but cannot see a spike that falls between two nodes.
 */
final class Quadrature {
  private static final int NODES = 16;
  private static final GaussIntegrator GAUSS = new GaussIntegratorFactory().legendre(NODES, 0, 1);

  /** Weights that give the two highest Legendre coefficients that a panel's nodes can tell. */
  private static final double[][] HIGHEST = {probe(NODES - 2), probe(NODES - 1)};

  private static final double ACCURACY = 1e-13;
  private static final double NARROWEST = 1e-13;
  private static final int MAX_SPLITS = 4096;

  private final List<Panel> panels;

  private Quadrature(List<Panel> panels) {
    this.panels = panels;
  }

  /** Starts from the panels between the edges, which must rise from 0 to 1. */
  static Quadrature of(DoubleUnaryOperator f, double[] edges) {
    return of(f, edges, 0);
  }

  /** The same, for a function whose rounding noise is that of values as large as {@code size}. */
  static Quadrature of(DoubleUnaryOperator f, double[] edges, double size) {
    PriorityQueue<Panel> roughestFirst =
        new PriorityQueue<>(Comparator.comparingDouble(panel -> -panel.roughness));
    for (int i = 1; i < edges.length; i++) {
      roughestFirst.add(new Panel(f, edges[i - 1], edges[i]));
    }
    double smooth = ACCURACY * Math.max(size, new Quadrature(List.copyOf(roughestFirst)).norm());
    for (int i = 0; i < MAX_SPLITS && roughestFirst.element().roughness > smooth; i++) {
      Panel panel = roughestFirst.remove();
      double middle = (panel.from + panel.to) / 2;
      roughestFirst.add(new Panel(f, panel.from, middle));
      roughestFirst.add(new Panel(f, middle, panel.to));
    }
    return new Quadrature(
        roughestFirst.stream().sorted(Comparator.comparingDouble(panel -> panel.from)).toList());
  }

  /** The nodes, rising. */
  double[] nodes() {
    double[] nodes = new double[NODES * panels.size()];
    Arrays.setAll(nodes, i -> panels.get(i / NODES).node(i % NODES));
    return nodes;
  }

  /** Each node's value times its weight. */
  double[] masses() {
    double[] masses = new double[NODES * panels.size()];
    Arrays.setAll(masses, i -> panels.get(i / NODES).mass(i % NODES));
    return masses;
  }

  double integral() {
    return Arrays.stream(masses()).sum();
  }

  /** The L2 norm. */
  double norm() {
    double sum = 0;
    for (Panel panel : panels) {
      for (int i = 0; i < NODES; i++) {
        sum += panel.mass(i) * panel.values[i];
      }
    }
    return Math.sqrt(sum);
  }

  /** The mean between each two neighbouring edges, all of which the quadrature started from. */
  double[] means(double[] edges) {
    double[] means = new double[edges.length - 1];
    int cell = 0;
    for (Panel panel : panels) {
      while (panel.from >= edges[cell + 1]) {
        cell++;
      }
      for (int i = 0; i < NODES; i++) {
        means[cell] += panel.mass(i) / (edges[cell + 1] - edges[cell]);
      }
    }
    return means;
  }

  /** The edges of both lists, rising. */
  static double[] merge(double[] some, double[] others) {
    return DoubleStream.concat(Arrays.stream(some), Arrays.stream(others))
        .sorted()
        .distinct()
        .toArray();
  }

  private static double[] probe(int degree) {
    double[] weights = new double[NODES];
    for (int i = 0; i < NODES; i++) {
      double[] node = {GAUSS.getPoint(i)};
      weights[i] = Legendre.moments(node, new double[] {GAUSS.getWeight(i)}, NODES)[degree];
    }
    return weights;
  }

  private static final class Panel {
    final double from;
    final double to;
    final double[] values = new double[NODES];
    final double roughness;

    Panel(DoubleUnaryOperator f, double from, double to) {
      this.from = from;
      this.to = to;
      double even = 0;
      double odd = 0;
      for (int i = 0; i < NODES; i++) {
        values[i] = f.applyAsDouble(node(i));
        even += HIGHEST[0][i] * values[i];
        odd += HIGHEST[1][i] * values[i];
      }
      roughness = to - from < NARROWEST ? 0 : (to - from) * (Math.abs(even) + Math.abs(odd));
    }

    double node(int i) {
      return Math.min(from + (to - from) * GAUSS.getPoint(i), Math.nextDown(1.0));
    }

    double mass(int i) {
      return (to - from) * GAUSS.getWeight(i) * values[i];
    }
  }
}
