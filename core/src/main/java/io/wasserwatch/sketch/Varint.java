package io.wasserwatch.sketch;

import io.wasserwatch.Internal;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Writes a number in seven bits a byte, lowest first; the top bit says that more follow. */
@Internal
public final class Varint {
  private Varint() {}

  public static void write(DataOutput out, long number) throws IOException {
    long rest = number;
    while ((rest & ~0x7FL) != 0) {
      out.writeByte((int) (rest & 0x7F) | 0x80);
      rest >>>= 7;
    }
    out.writeByte((int) rest);
  }

  public static long read(DataInput in) throws IOException {
    long number = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = in.readByte();
      number |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return number;
      }
    }
    throw new IOException("a stored count is too long");
  }

  /** Reads a number that must fit the length of an array. */
  public static int readSize(DataInput in) throws IOException {
    long size = read(in);
    if (size < 0 || size > Integer.MAX_VALUE) {
      throw new IOException("a stored size is out of range: " + size);
    }
    return (int) size;
  }
}
