package io.wasserwatch.detect.drift;

import io.wasserwatch.detect.bytes.Bytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;
import java.util.RandomAccess;

/**
 * A list of scores, none negative. It keeps the high 32 bits of each, which are about six digits
 * and sort as the scores do. Like a {@link ViewMatrix}, it shares its array with its copies.
 */
final class ScoreList extends AbstractList<Double> implements RandomAccess {
  private static final int GROWTH = 32;
  private static final int[] NONE = {};

  private int[] bits = NONE;
  private int size;

  static int highBits(double score) {
    return (int) (Double.doubleToLongBits(score) >>> Integer.SIZE);
  }

  static double fromHighBits(int highBits) {
    return Double.longBitsToDouble((long) highBits << Integer.SIZE);
  }

  ScoreList copy() {
    ScoreList copy = new ScoreList();
    copy.bits = bits;
    copy.size = size;
    return copy;
  }

  boolean isSameAs(ScoreList other) {
    return size == other.size && (size == 0 || bits == other.bits);
  }

  /** The first so many, in rising order. */
  ScoreList sorted(int first) {
    ScoreList sorted = new ScoreList();
    sorted.bits = Arrays.copyOf(bits, first);
    sorted.size = first;
    Arrays.sort(sorted.bits);
    return sorted;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Double get(int i) {
    return fromHighBits(bits[Objects.checkIndex(i, size)]);
  }

  @Override
  public boolean add(Double score) {
    bits = size < bits.length ? bits : Arrays.copyOf(bits, size + GROWTH);
    bits[size++] = highBits(score);
    modCount++;
    return true;
  }

  @Override
  public Double remove(int i) {
    Double removed = get(i);
    removeRange(i, i + 1);
    return removed;
  }

  @Override
  protected void removeRange(int from, int to) {
    bits = bits.clone();
    System.arraycopy(bits, to, bits, from, size - to);
    size -= to - from;
    modCount++;
  }

  void writeTo(DataOutput out) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(size * Integer.BYTES);
    bytes.asIntBuffer().put(bits, 0, size);
    Bytes.writeBytes(out, bytes.array());
  }

  static ScoreList readFrom(DataInput in) throws IOException {
    IntBuffer stored = ByteBuffer.wrap(Bytes.readBytes(in)).asIntBuffer();
    ScoreList scores = new ScoreList();
    scores.size = stored.remaining();
    scores.bits = new int[scores.size];
    stored.get(scores.bits);
    return scores;
  }
}
