package org.sparkcredibility.portfolio.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads what a {@link ByteSink} wrote. */
public final class ByteSource {
  private final byte[] bytes;
  private int position;

  public ByteSource(byte[] bytes, int position) {
    this.bytes = bytes;
    this.position = position;
  }

  public int position() {
    return position;
  }

  public boolean hasMore() {
    return position < bytes.length;
  }

  public double nextDouble() {
    double value = (double) ByteSink.DOUBLES.get(bytes, position);
    position += Double.BYTES;
    return value;
  }

  public double nextAmount() {
    int twice = (int) ByteSink.INTS.get(bytes, position);
    if ((twice & 1) == 0) {
      position += Integer.BYTES;
      return (twice >> 1) / ByteSink.AMOUNT_SCALE;
    }
    position++;
    return nextDouble();
  }

  public long nextWhole() {
    int at = position;
    byte next = bytes[at++];
    long value = next & 0x7FL;
    for (int shift = 7; next < 0; shift += 7) {
      next = bytes[at++];
      value |= (next & 0x7FL) << shift;
    }
    position = at;
    return (value >>> 1) ^ -(value & 1);
  }

  public double[] nextDoubles(int count) {
    double[] values = new double[count];
    ByteBuffer.wrap(bytes, position, count * Double.BYTES)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asDoubleBuffer()
        .get(values);
    position += count * Double.BYTES;
    return values;
  }

  public int[] nextIndexes(int count, int bound) {
    int[] values = new int[count];
    int width = bound <= ByteSink.BYTE_VALUES ? 1 : Integer.BYTES;
    for (int i = 0; i < count; i++) {
      values[i] =
          width == 1
              ? bytes[position + i] & 0xFF
              : (int) ByteSink.INTS.get(bytes, position + i * width);
    }
    position += count * width;
    return values;
  }

  public void skip(int length) {
    position += length;
  }

  public int nextInt() {
    return (int) nextWhole();
  }

  /** Passes a run and returns where its bytes start; they end at {@link #position()}. */
  public int skipRun() {
    int length = nextInt();
    position += length;
    return position - length;
  }

  public String nextText() {
    return nextText(nextInt());
  }

  public String nextText(int length) {
    position += length;
    return new String(bytes, position - length, length, UTF_8);
  }
}
