package io.wasserwatch.detect.limit;

import io.wasserwatch.detect.bytes.Layout.Count;
import io.wasserwatch.detect.episode.Episodes;
import io.wasserwatch.detect.window.Window;
import io.wasserwatch.function.Curve;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A stream's limit alert, and its recent levels at several scales of time. The first scale holds
 * the latest windows, and a block of each further scale stands for four of the one before.
 */
public final class LimitState {
  static final int BLOCKS = 16;
  private static final int MERGED = 4;

  /** The last spans half a year of one-minute windows. All of them take 3 KB. */
  private static final int SCALES = 8;

  final Episodes episodes = new Episodes();
  final List<List<Block>> scales = new ArrayList<>();
  @Count private long windows;

  /** The whole windows in a row in which nothing was passed or foretold. */
  @Count long calm;

  /**
   * The lowest and the highest level of some windows.
   *
   * @param time the middle of the last of them
   */
  record Block(long time, double low, double high) {
    static Block of(Window window) {
      long time = window.span().start() + (window.span().end() - window.span().start()) / 2;
      if (window.function() instanceof Curve curve) {
        DoubleSummaryStatistics points =
            IntStream.range(0, curve.size()).mapToDouble(curve::y).summaryStatistics();
        return new Block(time, points.getMin(), points.getMax());
      }
      DoubleUnaryOperator quantile = window.function();
      double median = (quantile.applyAsDouble(0.5) + quantile.applyAsDouble(Math.nextUp(0.5))) / 2;
      return new Block(time, median, median);
    }

    private Block and(Block next) {
      return new Block(next.time, Math.min(low, next.low), Math.max(high, next.high));
    }
  }

  /** Whether the stream has never been held to a limit. */
  public boolean isEmpty() {
    return windows == 0 && episodes.open() == null;
  }

  public Episodes episodes() {
    return episodes;
  }

  /** Keeps a window's level. Time must move on, so a clock that was set back begins anew. */
  public void learn(Window window) {
    Block block = Block.of(window);
    long last = windows == 0 ? Long.MIN_VALUE : latest(scales.get(0), 1).get(0).time;
    if (!window.isWhole() || block.time == last) {
      return;
    } else if (block.time < last) {
      scales.clear();
      windows = 0;
    }
    long count = ++windows;
    for (int scale = 0; scale < SCALES; scale++, count /= MERGED) {
      if (scale == scales.size()) {
        scales.add(new ArrayList<>());
      }
      List<Block> blocks = scales.get(scale);
      blocks.add(block);
      if (blocks.size() > BLOCKS) {
        blocks.remove(0);
      }
      if (count % MERGED != 0) {
        return;
      }
      block = latest(blocks, MERGED).stream().reduce(Block::and).orElseThrow();
    }
  }

  static List<Block> latest(List<Block> blocks, int most) {
    return blocks.subList(Math.max(0, blocks.size() - most), blocks.size());
  }
}
