package io.wasserwatch.cli.collisions;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.geom.Ellipse2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** Draws the experiments as PNG files. */
final class Plots {
  private static final int PANEL_WIDTH = 400;
  private static final int HEIGHT = 380;

  /** Pixels for each unit of the layout, so that the pictures are sharp on dense screens. */
  private static final int DENSITY = 2;

  private static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
  private static final Color GRID = new Color(0xE3E3E3);

  private Plots() {}

  /** One experiment, with a panel for each embedding. Returns the file. */
  static Path rates(List<Rates> panels, Path file) throws IOException {
    return write(panels.stream().map(Plots::panel).toList(), PANEL_WIDTH, file);
  }

  static Path convergence(List<Convergence> results, Path file) throws IOException {
    XYPlot plot = plot(logAxis("points, N", 4), logAxis("RMS relative error", 10));
    for (Convergence result : results) {
      boolean sobol = result.method() == Method.SOBOL;
      XYSeries observed =
          new XYSeries(format("%s, slope %.2f", result.method().title, result.slope()));
      XYSeries theory = new XYSeries(sobol ? "1 / N" : "1 / √N");
      Convergence.Step first = result.steps().get(0);
      for (Convergence.Step step : result.steps()) {
        observed.add(step.points(), step.error());
        double ratio = (double) first.points() / step.points();
        theory.add(step.points(), first.error() * (sobol ? ratio : Math.sqrt(ratio)));
      }
      addDots(plot, observed, new Color(result.method().colour), 8);
      addLine(plot, theory, new Color(result.method().colour));
    }
    return write(List.of(chart("Error of the W2 distance of two Gaussians", plot)), 600, file);
  }

  private static JFreeChart panel(Rates rates) {
    Experiment experiment = rates.experiment();
    XYSeries observed = new XYSeries("observed");
    rates.pairs().forEach(pair -> observed.add(pair.exact(), pair.observed()));
    XYSeries predicted = new XYSeries("predicted");
    for (int i = 0; i <= 200; i++) {
      double exact = observed.getMinX() + (observed.getMaxX() - observed.getMinX()) * i / 200;
      predicted.add(exact, experiment.predicted(Math.min(exact, observed.getMaxX())));
    }
    NumberAxis rate = new NumberAxis("collision rate");
    rate.setRange(0, 1.02);
    rate.setTickUnit(new NumberTickUnit(0.2, numbers()));
    NumberAxis exact = new NumberAxis(experiment.quantity);
    exact.setTickUnit(new NumberTickUnit(0.5, numbers()));
    XYPlot plot = plot(exact, rate);
    addLine(plot, predicted, Color.BLACK);
    addDots(plot, observed, new Color(rates.method().colour), 4);
    return chart(format("%s, RMS gap %.3f", rates.method().title, rates.rms()), plot);
  }

  private static LogAxis logAxis(String label, int base) {
    LogAxis axis = new LogAxis(label);
    axis.setBase(base);
    axis.setTickUnit(new NumberTickUnit(1));
    axis.setNumberFormatOverride(numbers());
    return axis;
  }

  private static XYPlot plot(ValueAxis x, ValueAxis y) {
    for (ValueAxis axis : List.of(x, y)) {
      axis.setLabelFont(TEXT);
      axis.setTickLabelFont(TEXT);
    }
    XYPlot plot = new XYPlot(new XYSeriesCollection(), x, y, new XYLineAndShapeRenderer());
    plot.setDomainGridlinePaint(GRID);
    plot.setRangeGridlinePaint(GRID);
    plot.setDomainGridlineStroke(new BasicStroke(1));
    plot.setRangeGridlineStroke(new BasicStroke(1));
    plot.setOutlineVisible(false);
    return plot;
  }

  private static void addDots(XYPlot plot, XYSeries series, Color colour, double size) {
    XYLineAndShapeRenderer dots = new XYLineAndShapeRenderer(false, true);
    dots.setSeriesShape(0, new Ellipse2D.Double(-size / 2, -size / 2, size, size));
    add(plot, series, dots, colour);
  }

  private static void addLine(XYPlot plot, XYSeries series, Color colour) {
    XYLineAndShapeRenderer line = new XYLineAndShapeRenderer(true, false);
    line.setDrawSeriesLineAsPath(true);
    add(plot, series, line, colour);
  }

  private static void add(XYPlot plot, XYSeries series, XYLineAndShapeRenderer look, Color colour) {
    int layer = plot.getDatasetCount();
    look.setSeriesPaint(0, colour);
    plot.setDataset(layer, new XYSeriesCollection(series));
    plot.setRenderer(layer, look);
  }

  private static JFreeChart chart(String title, XYPlot plot) {
    JFreeChart chart = new JFreeChart(title, TEXT.deriveFont(Font.BOLD, 14), plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(8, 4, 4, 8));
    chart.getLegend().setItemFont(TEXT);
    return chart;
  }

  private static Path write(List<JFreeChart> charts, int width, Path file) throws IOException {
    BufferedImage image =
        new BufferedImage(
            DENSITY * width * charts.size(), DENSITY * HEIGHT, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(DENSITY, DENSITY);
    for (int i = 0; i < charts.size(); i++) {
      charts.get(i).draw(graphics, new Rectangle(i * width, 0, width, HEIGHT));
    }
    graphics.dispose();
    try (OutputStream out = Files.newOutputStream(file)) {
      ImageIO.write(image, "png", out);
    }
    return file;
  }

  private static DecimalFormat numbers() {
    return new DecimalFormat("0.#####", DecimalFormatSymbols.getInstance(Locale.ROOT));
  }

  private static String format(String pattern, String title, double figure) {
    return String.format(Locale.ROOT, pattern, title, figure);
  }
}
