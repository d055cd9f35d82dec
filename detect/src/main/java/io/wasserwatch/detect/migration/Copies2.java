package io.wasserwatch.detect.migration;

import io.wasserwatch.detect.copy.CopySerializer;
import io.wasserwatch.detect.copy.HashBucket;
import io.wasserwatch.detect.copy.Part;
import io.wasserwatch.detect.copy.Shingle;
import io.wasserwatch.detect.copy.Traits;
import io.wasserwatch.detect.migration.FormatParts.Fingerprint;
import io.wasserwatch.detect.migration.Layout.Count;
import io.wasserwatch.detect.migration.Layout.Irregular;
import io.wasserwatch.detect.migration.Layout.Tag;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.detect.window.WindowSpec;
import java.io.DataOutput;
import java.io.IOException;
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
      String source,
      @Count long fresh,
      @Count long lag,
      @Count long run,
      @Count long misses,
      double nats,
      long since) {}

  static Replays replays(Format2Matching.Replays old) {
    Format1.ReplayRun run = old.run();
    return new Replays(
        old.episodes(),
        old.source(),
        run.usual().length,
        run.lag(),
        run.run(),
        run.misses(),
        run.surprisal(),
        0);
  }

  record Runs(Replays replays, long timer) {}

  record Past(Replays replays, List<StoredPart> windows) {}

  static Past past(Format2Matching.Replays old) {
    return new Past(
        replays(old),
        old.run().past().stream()
            .flatMap(window -> partsOf(window).stream())
            .map(StoredPart::new)
            .toList());
  }

  record StoredPart(Part part) implements Irregular {
    @Override
    public void write(DataOutput out) throws IOException {
      CopySerializer.writePart(part, out);
    }
  }

  record Bucket(HashBucket bucket, long timer) implements Irregular {
    @Override
    public void write(DataOutput out) throws IOException {
      CopySerializer.writeBucket(bucket, out);
      out.writeLong(timer);
    }
  }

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
