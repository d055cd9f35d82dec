package io.wasserwatch.cli.report;

import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.drift.Score;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/**
 * Scores on disk, where they wait until it is known which streams alert. They fill one segment
 * after another, and no more than two exist at a time.
 */
final class ScoreSpool implements AutoCloseable {
  private final Path folder;
  private final long segmentScores;
  private final Deque<Segment> segments = new ArrayDeque<>();

  ScoreSpool(Path folder, long segmentScores) {
    this.folder = folder;
    this.segmentScores = segmentScores;
  }

  /** Whether the oldest segment must be drained before another score is added. */
  boolean isFull() {
    return segments.size() == 2 && segments.getLast().count == segmentScores;
  }

  boolean isEmpty() {
    return segments.isEmpty();
  }

  void add(Score score) throws IOException {
    if (segments.isEmpty() || segments.getLast().count == segmentScores) {
      segments.add(new Segment(Files.createTempFile(folder, "scores", "")));
    }
    Segment newest = segments.getLast();
    Layout.write(score, newest.out);
    newest.count++;
  }

  /** Hands over the oldest segment's scores, and deletes it. */
  void drainOldest(Consumer<Score> scores) throws IOException {
    Segment oldest = segments.removeFirst();
    oldest.out.close();
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(
                Files.newInputStream(oldest.path, StandardOpenOption.DELETE_ON_CLOSE)))) {
      for (long left = oldest.count; left > 0; left--) {
        scores.accept(Layout.read(Score.class, in));
      }
    }
  }

  @Override
  public void close() throws IOException {
    for (Segment segment : segments) {
      segment.out.close();
    }
  }

  private static final class Segment {
    final Path path;
    final DataOutputStream out;
    long count;

    Segment(Path path) throws IOException {
      this.path = path;
      out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(path)));
    }
  }
}
