package io.wasserwatch.detect.peer;

import io.wasserwatch.detect.copy.Fingerprint;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import io.wasserwatch.function.Metric;
import io.wasserwatch.hash.Seeds;
import java.util.Arrays;
import java.util.regex.Pattern;

/** A window as it is compared with its peers': its means on even cells. */
public record PeerWindow(Series series, Fingerprint fingerprint) {
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  /** In {@code pump7.flow}, the words up to the last with a digit; in {@code north}, all. */
  private static final Pattern DEVICE =
      Pattern.compile("^(.*\\d\\p{Alnum}*|\\D*$)", Pattern.DOTALL);

  public static PeerWindow of(Window window, Metric metric) {
    return new PeerWindow(
        window.series(), Fingerprint.of(window, metric.normalize(window.function())));
  }

  /** Peers are looked for among the streams that share this key. */
  public static String keyOf(Series series, Metric metric) {
    WindowSpec spec = series.spec();
    long key = Seeds.mix(Seeds.mix(0, series.group()), quantityOf(series.stream()));
    key = Seeds.mix(Seeds.mix(key, spec.unit().name()), spec.length());
    return Long.toHexString(Seeds.mix(key, metric.hashCode()));
  }

  /** What a name says is measured. It is empty if the name only tells devices apart. */
  static String quantityOf(String stream) {
    int slash = stream.lastIndexOf('/');
    return slash < 0
        ? DEVICE.matcher(stream).replaceFirst("")
        : DIGITS.matcher(stream.substring(slash + 1)).replaceAll("");
  }

  public Span span() {
    return fingerprint.span();
  }

  boolean isCurve() {
    return series.spec().unit() == WindowSpec.Unit.CURVE;
  }

  double[] cells() {
    double[] cells = new double[Fingerprint.CELLS];
    Arrays.setAll(cells, i -> fingerprint.level() + fingerprint.scale() * fingerprint.shape()[i]);
    return cells;
  }
}
