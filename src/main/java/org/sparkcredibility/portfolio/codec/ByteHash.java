package org.sparkcredibility.portfolio.codec;

/** Hashes whole numbers and runs of bytes by multiplication, eight bytes at a time. */
public final class ByteHash {
  /** Up to this length a run fits in a long beside its length. */
  static final int SHORT = Long.BYTES - 1;

  /** 2^64 over the golden ratio, which spreads even consecutive numbers. */
  static final long GOLDEN = 0x9E3779B97F4A7C15L;

  private ByteHash() {}

  /** Mixes a value into a hash. Every bit of the result depends on all the bits of both. */
  public static long mix(long hash, long value) {
    long mixed = (hash ^ value) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 32)) * 0x94D049BB133111EBL;
    return mixed ^ (mixed >>> 29);
  }

  /** For a short run its length and its very bytes; for a longer one a hash, which is negative. */
  public static long fingerprint(byte[] bytes, int from, int to) {
    int length = to - from;
    if (length <= SHORT) {
      long content = 0;
      if (from + Long.BYTES <= bytes.length) {
        content = word(bytes, from) & ((1L << (Byte.SIZE * length)) - 1);
      } else {
        for (int i = to - 1; i >= from; i--) {
          content = content << Byte.SIZE | (bytes[i] & 0xFF);
        }
      }
      return content | (long) length << (Byte.SIZE * SHORT);
    }
    long hash = length * GOLDEN;
    for (int i = from; i + Long.BYTES < to; i += Long.BYTES) {
      hash = mix(hash, word(bytes, i));
    }
    return mix(hash, word(bytes, to - Long.BYTES)) | Long.MIN_VALUE;
  }

  private static long word(byte[] bytes, int at) {
    return (long) ByteSink.LONGS.get(bytes, at);
  }
}
