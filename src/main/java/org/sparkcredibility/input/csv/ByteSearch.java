package org.sparkcredibility.input.csv;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Searches text eight bytes at a time. */
final class ByteSearch {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long LOW_BITS = 0x0101010101010101L;
  private static final long HIGH_BITS = LOW_BITS << 7;

  private ByteSearch() {}

  /** The first delimiter or line end, or {@code to} if there is none. */
  static int fieldEnd(byte[] bytes, int from, int to, byte delimiter) {
    int i = from;
    for (; i + Long.BYTES <= to; i += Long.BYTES) {
      long word = (long) WORDS.get(bytes, i);
      long found = matches(word, delimiter) | matches(word, '\n') | matches(word, '\r');
      if (found != 0) {
        return i + Long.numberOfTrailingZeros(found) / Byte.SIZE;
      }
    }
    while (i < to && bytes[i] != delimiter && bytes[i] != '\n' && bytes[i] != '\r') {
      i++;
    }
    return i;
  }

  /**
   * The top bits of those among eight bytes that a scanner must look at: the delimiter, anything up
   * to the quote (so line ends and padding), and anything beyond ASCII.
   */
  static long stops(byte[] bytes, int from, byte delimiter) {
    long word = (long) WORDS.get(bytes, from);
    long low = word & ~HIGH_BITS;
    // Each sum reaches a byte's top bit if its test passes, and never carries into the next byte.
    long aboveQuote = low + LOW_BITS * (0x7F - '"');
    long noDelimiter = (low ^ (LOW_BITS * delimiter)) + ~HIGH_BITS;
    return (word | ~(aboveQuote & noDelimiter)) & HIGH_BITS;
  }

  /**
   * A mask whose lowest set bit lies in the first byte that equals the wanted one; 0 if none does.
   */
  private static long matches(long word, int wanted) {
    long difference = word ^ (LOW_BITS * (wanted & 0xFF));
    return (difference - LOW_BITS) & ~difference & HIGH_BITS;
  }
}
