package io.wasserwatch.detect.joint;

import io.wasserwatch.detect.drift.SlicedDrift;
import io.wasserwatch.detect.episode.Detail;
import io.wasserwatch.detect.episode.Explanation;
import io.wasserwatch.detect.episode.Figures;
import io.wasserwatch.embedding.SlicedWasserstein;
import io.wasserwatch.function.Metric;
import io.wasserwatch.function.QuantileFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;

/**
 * Says which sensors explain an odd window of a device, and how.
 *
 * <p>A sensor is ranked by the distance from normal on one slice: the line along which that sensor
 * alone moves a whitened row. This is the reconstruction-based contribution of process monitoring,
 * for distributions. If the sensor's own values are also odd, its level or spread has changed;
 * otherwise its relation to the others has.
 */
final class Attribution {
  private static final int MOST_SENSORS = 5;

  /** A sensor with less than this share of the first one's is not named. */
  private static final double LEAST_SHARE = 0.1;

  /**
   * As the drift rule's pinned test has it: this many 90th percentiles of the normal windows'
   * scores are odd.
   */
  private static final double ODD = 2.25;

  private static final Metric W2 = Metric.wasserstein(2);

  private final String device;
  private final List<String> sensors;
  private final List<RowWindow> normal;
  private final RowWindow window;
  private final Whitening whitening;

  Attribution(String device, List<String> sensors, List<RowWindow> normal, RowWindow window) {
    this.device = device;
    this.sensors = sensors;
    this.normal = normal;
    this.window = window;
    whitening = new Whitening(sensors, normal);
  }

  SlicedDrift.Description describe() {
    double[] squares = squaredDistances();
    double total = Math.max(Double.MIN_NORMAL, StatUtils.sum(squares));
    double least = LEAST_SHARE * StatUtils.max(squares);
    List<Detail.Sensor> ranked =
        IntStream.range(0, squares.length)
            .filter(sensor -> squares[sensor] >= least)
            .boxed()
            .sorted(Comparator.comparingDouble(sensor -> -squares[sensor]))
            .limit(MOST_SENSORS)
            .map(sensor -> examine(sensors.get(sensor), squares[sensor] / total))
            .toList();
    return new SlicedDrift.Description(new Detail.Sensors(ranked), sentence(ranked));
  }

  private double[] squaredDistances() {
    Standardization scales = whitening.standardization();
    double[][] rows = scales.rows(window);
    List<double[][]> before = normal.stream().map(scales::rows).toList();
    return Arrays.stream(whitening.sensorDirections())
        .map(line -> SlicedWasserstein.along(new double[][] {line}, 1, 2))
        .mapToDouble(
            slice ->
                before.stream()
                    .mapToDouble(other -> slice.distance(rows, other))
                    .min()
                    .orElseThrow())
        .map(distance -> distance * distance)
        .toArray();
  }

  private Detail.Sensor examine(String sensor, double share) {
    QuantileFunction now = QuantileFunction.of(window.column(sensor));
    List<QuantileFunction> before =
        normal.stream().map(past -> QuantileFunction.of(past.column(sensor))).toList();
    double[] usual =
        before.stream()
            .mapToDouble(one -> distances(one, before).skip(1).limit(2).average().orElse(0))
            .toArray();
    QuantileFunction nearest =
        Collections.min(before, Comparator.comparingDouble(other -> W2.distance(now, other)));
    Explanation.Aspect changed = Explanation.Aspect.RELATION;
    if (distances(now, before).limit(2).average().orElseThrow()
        > ODD * StatUtils.percentile(usual, 90)) {
      changed =
          Math.abs(now.mean() - nearest.mean()) >= Math.abs(now.spread(2) - nearest.spread(2))
              ? Explanation.Aspect.LEVEL
              : Explanation.Aspect.SPREAD;
    }
    return new Detail.Sensor(
        sensor,
        share,
        changed,
        whitening.standardization().scales().get(sensors.indexOf(sensor)).mean(),
        now.mean());
  }

  private static DoubleStream distances(QuantileFunction from, List<QuantileFunction> to) {
    return to.stream().mapToDouble(other -> W2.distance(from, other)).sorted();
  }

  private String sentence(List<Detail.Sensor> ranked) {
    // Where one sensor has moved, those that it is related to rank high as well, but are not the
    // news.
    Detail.Sensor lead =
        ranked.stream()
            .filter(
                sensor ->
                    sensor.changed() != Explanation.Aspect.RELATION
                        && 2 * sensor.share() >= ranked.get(0).share())
            .findFirst()
            .orElse(ranked.get(0));
    List<String> told = new ArrayList<>(List.of(lead.stream()));
    String change =
        switch (lead.changed()) {
          case LEVEL ->
              (lead.current() > lead.baseline() ? " rose from " : " fell from ")
                  + fromTo(lead.baseline(), lead.current());
          case SPREAD ->
              "'s spread went from "
                  + fromTo(
                      StatUtils.percentile(
                          normal.stream()
                              .mapToDouble(past -> spread(past, lead.stream()))
                              .toArray(),
                          50),
                      spread(window, lead.stream()));
          default -> relation(lead.stream(), told);
        };
    List<String> others =
        ranked.stream()
            .map(Detail.Sensor::stream)
            .filter(name -> !told.contains(name))
            .map(this::shortName)
            .toList();
    return shortName(lead.stream())
        + change
        + (others.isEmpty() ? "" : "; also involved: " + String.join(", ", others));
  }

  /**
   * Names the sensor that this one was most correlated with, or the one whose correlation has
   * changed the most.
   */
  private String relation(String sensor, List<String> told) {
    int own = sensors.indexOf(sensor);
    double[] now =
        sensors.stream()
            .mapToDouble(
                other ->
                    new PearsonsCorrelation()
                        .correlation(window.column(sensor), window.column(other)))
            .map(r -> Double.isNaN(r) ? 0 : r)
            .toArray();
    int partner =
        IntStream.range(0, now.length)
            .filter(other -> other != own)
            .boxed()
            .max(
                Comparator.comparingDouble(
                    other ->
                        Math.max(
                            Math.abs(whitening.correlation(own, other)),
                            Math.abs(now[other]) - 0.5)))
            .orElseThrow();
    double before = whitening.correlation(own, partner);
    boolean hasTurned = Math.abs(now[partner] - before) > 0.5;
    if (!hasTurned && Math.abs(before) < 0.5) {
      return " no longer fits the other sensors, though alone it looks normal";
    }
    told.add(sensors.get(partner));
    String correlations =
        String.format(
            Locale.ROOT, ": their correlation went from %.2f to %.2f", before, now[partner]);
    return " no longer moves with "
        + shortName(sensors.get(partner))
        + " as it did"
        + (hasTurned ? correlations : ", though alone it looks normal");
  }

  private static double spread(RowWindow of, String sensor) {
    return QuantileFunction.of(of.column(sensor)).spread(2);
  }

  private static String fromTo(double before, double now) {
    return Figures.resolving(before, now - before) + " to " + Figures.resolving(now, now - before);
  }

  private String shortName(String sensor) {
    return sensor.startsWith(device + "/") ? sensor.substring(device.length() + 1) : sensor;
  }
}
