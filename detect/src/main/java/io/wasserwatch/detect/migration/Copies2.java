package io.wasserwatch.detect.migration;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.bytes.Layout.Tag;
import io.wasserwatch.detect.copy.HashBucket;
import io.wasserwatch.detect.copy.Part;
import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.detect.copy.Traits;
import io.wasserwatch.detect.migration.FormatParts.Fingerprint;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The part of {@link Version2} for copies. Stored windows keep their 32 cell means, and are hashed
 * again.
 */
final class Copies2 {
  private Copies2() {}

  @Tag('y')
  record Copy(
      FormatParts.Span matchWindow, double chance, double gain, double offset, long since) {}

  /** An open replay alert knew neither a gain nor its beginning. */
  static Object detail(Object old) {
    return old instanceof FormatParts.Repeat repeat
        ? new Copy(repeat.original(), 0, 1, 0, repeat.original().start())
        : old;
  }

  record Replays(
      Format2.Episodes episodes,
      @Count long fresh,
      String source,
      @Count long lag,
      @Count long run,
      double nats,
      @Count long misses,
      long since) {}

  static Replays replays(Format2Matching.Replays old) {
    Format1.ReplayRun run = old.run();
    return new Replays(
        old.episodes(),
        run.usual().length,
        old.source(),
        run.lag(),
        run.run(),
        run.surprisal(),
        run.misses(),
        0);
  }

  record Runs(Replays replays, long timer) {}

  static Runs runs(Format2Matching.ReplayRuns old) {
    return new Runs(replays(old.replays()), old.timer());
  }

  record Past(Replays replays, List<Part> windows) {}

  static Past past(Format2Matching.Replays old) {
    return new Past(
        replays(old),
        old.run().past().stream().flatMap(window -> partsOf(window).stream()).toList());
  }

  record Bucket(HashBucket bucket, long timer) {}

  /**
   * A bucket did not store how its windows were cut, so each is kept for every way that fits its
   * span.
   */
  static Bucket bucket(Format2Matching.HashBucket old) {
    HashBucket bucket = new HashBucket();
    for (Format2Matching.Hashed window : old.windows()) {
      for (Part part : partsOf(window.fingerprint())) {
        long length = part.span().end() - part.span().start();
        long samples = part.span().samples();
        List<WindowSpec> specs =
            length == 0
                ? List.of(
                    part.source() == Window.Source.CURVE ? WindowSpec.CURVE : WindowSpec.RECORD)
                : part.source() == Window.Source.CURVE
                    ? List.of()
                    : List.of(
                        WindowSpec.ofMillis(length),
                        new WindowSpec(WindowSpec.Unit.COUNT, samples, samples));
        for (WindowSpec spec : specs) {
          Series series = new Series(window.stream(), HashBucket.ANY_GROUP, spec);
          bucket
              .entries()
              .add(
                  new HashBucket.Entry(
                      new Shingle(series, List.of(part), 1, Traits.NONE), window.expiresAt()));
        }
      }
    }
    return new Bucket(bucket, old.timer());
  }

  /**
   * Cell means that rise may be a distribution's or a curve's. Those of a constant are not hashed.
   */
  private static List<Part> partsOf(Fingerprint old) {
    FloatBuffer shape = ByteBuffer.wrap(old.shape()).asFloatBuffer();
    double[] means =
        IntStream.range(0, Part.CELLS)
            .mapToDouble(cell -> old.level() + old.scale() * shape.get(cell))
            .toArray();
    boolean rises =
        IntStream.range(1, Part.CELLS).allMatch(cell -> shape.get(cell) >= shape.get(cell - 1));
    Span span =
        new Span(
            old.span().start(), old.span().start() + old.span().length(), old.span().samples());
    return Stream.of(Window.Source.BATCHES, Window.Source.CURVE)
        .filter(source -> old.scale() > 0 && (rises || source == Window.Source.CURVE))
        .map(source -> Part.ofMeans(old.step(), span, source, means, 0))
        .toList();
  }
}
