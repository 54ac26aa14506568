package org.sparkcredibility.portfolio;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** Reads what a {@link ByteSink} wrote. */
final class ByteSource {
  private final byte[] bytes;
  private int position;

  ByteSource(byte[] bytes, int position) {
    this.bytes = bytes;
    this.position = position;
  }

  int position() {
    return position;
  }

  boolean hasMore() {
    return position < bytes.length;
  }

  double nextDouble() {
    double value = (double) ByteSink.DOUBLES.get(bytes, position);
    position += Double.BYTES;
    return value;
  }

  long nextWhole() {
    long value = 0;
    int shift = 0;
    byte next;
    do {
      next = bytes[position++];
      value |= (next & 0x7FL) << shift;
      shift += 7;
    } while (next < 0);
    return (value >>> 1) ^ -(value & 1);
  }

  int nextInt() {
    return (int) nextWhole();
  }

  /** Passes a run and returns where its bytes start; they end at {@link #position()}. */
  int skipRun() {
    int length = nextInt();
    position += length;
    return position - length;
  }

  byte[] nextRun() {
    int start = skipRun();
    return Arrays.copyOfRange(bytes, start, position);
  }

  String nextText() {
    int start = skipRun();
    return new String(bytes, start, position - start, UTF_8);
  }
}
