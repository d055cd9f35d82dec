package io.wasserwatch.detect.migration;

import io.wasserwatch.detect.bytes.ByteArrays;
import io.wasserwatch.detect.bytes.Layout;
import io.wasserwatch.detect.bytes.Layout.Tag;
import io.wasserwatch.detect.window.Series;
import io.wasserwatch.detect.window.Span;
import io.wasserwatch.detect.window.StoredFunction;
import io.wasserwatch.detect.window.Window;

/** Turns a message that waited for the watermark, in format 1 or 2, into today's. */
final class Messages2 {
  private Messages2() {}

  @Tag('W')
  record Waiting(String key, long time, Window window) {}

  @Tag('t')
  record HandedOn(String key, long time, FormatParts.Series series, Copies2.Replays replays) {}

  @Tag('C')
  record Report(long time, FormatParts.Series series) {}

  @Tag('B')
  record Begun(long time, Incidents2.Onset onset) {}

  @Tag('D')
  record Due(long time, Format2.RatedAlert alert) {}

  @Tag('-')
  record Dropped(String key, long time) {}

  /**
   * What the join's steps told each other of a window is dropped. It follows from the window, which
   * is kept.
   */
  static Object upgrade(String key, long time, Object old) {
    if (old instanceof Format1.Plain plain) {
      Format1.Content its = plain.content();
      return new Waiting(key, time, window(plain.series(), its.step(), its.span(), its.function()));
    } else if (old instanceof Format2Matching.Plain plain) {
      Format2Matching.Embedded its = plain.window();
      return new Waiting(key, time, window(its.series(), its.step(), its.span(), its.function()));
    } else if (old instanceof Format2Matching.HandedOn handed) {
      return new HandedOn(key, time, handed.series(), Copies2.replays(handed.replays()));
    } else if (old instanceof Format2Matching.StreamReport report) {
      return new Report(time, report.series());
    } else if (old instanceof Format2Matching.Onset onset) {
      return new Begun(time, (Incidents2.Onset) Incidents2.upgrade(onset));
    }
    return old instanceof Format2Matching.Due due
        ? new Due(time, due.alert())
        : new Dropped(key, time);
  }

  private static Window window(
      FormatParts.Series series, long step, FormatParts.Span span, FormatParts.Function function) {
    return new Window(
        ByteArrays.read(Layout.bytesOf(series), Series::readFrom),
        step,
        ByteArrays.read(Layout.bytesOf(span), Span::readFrom),
        ByteArrays.read(Layout.bytesOf(function), StoredFunction::read));
  }
}
