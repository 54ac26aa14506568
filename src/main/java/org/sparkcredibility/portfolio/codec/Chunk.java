package org.sparkcredibility.portfolio.codec;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.platform.Serial;
import org.sparkcredibility.portfolio.validation.InputAudit;
import org.sparkcredibility.portfolio.validation.Rejection;

/**
 * Many records as one Spark record. A shuffle and a cache cost by the record, so nothing else goes
 * through either. Plain byte arrays also suit any serialiser that a cluster may have set.
 *
 * <p>In the shuffle a chunk's key is a long: from the top, a 0, then 15 bits of its bucket, 3 of
 * its kind, 22 of the task that made it and 23 that count the task's chunks for that bucket. Sorted
 * by it, a bucket's rows arrive in the same order in every run, and so add up to the same last
 * digit. The chunk's first byte is its kind, and the records follow.
 */
public final class Chunk {
  public static final int MOST_BUCKETS = 1 << 15;

  /** Where the records start. */
  public static final int BODY = 1;

  // The kinds, in the order in which a bucket receives them: claims must find their exposure.
  public static final byte ROWS = 0;
  public static final byte CLAIMS = 1;
  public static final byte REJECTIONS = 2;
  public static final byte AUDIT = 3;
  public static final byte HISTORIES = 4;

  public static final byte PRICED = 5;

  // These two kinds are cached, but never shuffled.
  public static final byte TOTALS = 6;
  static final byte STATES = 7;

  private static final int COUNT_BITS = 23;
  private static final int KIND_SHIFT = COUNT_BITS + 22;
  private static final int BUCKET_SHIFT = KIND_SHIFT + 3;

  private Chunk() {}

  public static long key(int bucket, byte kind, int task, int count) {
    if (count >= 1 << COUNT_BITS) {
      throw new InvalidDataException(
          "One part of the input has billions of rows of a few contracts. Split it into more files.");
    }
    return (long) bucket << BUCKET_SHIFT
        | (long) kind << KIND_SHIFT
        | (long) task << COUNT_BITS
        | count;
  }

  public static int bucket(long key) {
    return (int) (key >> BUCKET_SHIFT);
  }

  /** A chunk with one serialised object. */
  public static byte[] of(byte kind, Object value) {
    byte[] body = Serial.write(value);
    return ofBytes(kind, body, 0, body.length);
  }

  /** A chunk with the packed states of a pass. */
  public static byte[] ofStates(byte[] packed) {
    return ofBytes(STATES, packed, 0, packed.length);
  }

  public static byte[] ofBytes(byte kind, byte[] body, int from, int length) {
    byte[] chunk = new byte[BODY + length];
    chunk[0] = kind;
    System.arraycopy(body, from, chunk, BODY, length);
    return chunk;
  }

  private static <T> T read(byte[] chunk, Class<T> type) {
    return Serial.read(body(chunk), type);
  }

  private static byte[] body(byte[] chunk) {
    return Arrays.copyOfRange(chunk, BODY, chunk.length);
  }

  /** The packed states of a pass, if the chunk is of that kind. */
  public static Optional<byte[]> states(byte[] chunk) {
    return chunk[0] == STATES ? Optional.of(body(chunk)) : Optional.empty();
  }

  public static boolean hasHistories(byte[] chunk) {
    return chunk[0] == HISTORIES || chunk[0] == TOTALS;
  }

  /** What a chunk says about the rows, if it is of that kind. */
  public static Optional<InputAudit> audit(byte[] chunk) {
    return chunk[0] == AUDIT ? Optional.of(read(chunk, InputAudit.class)) : Optional.empty();
  }

  /** The skipped rows in a chunk; none if it is of another kind. */
  public static List<Rejection> rejections(byte[] chunk) {
    return chunk[0] == REJECTIONS ? List.of(read(chunk, Rejection[].class)) : List.of();
  }

  /** A batch of a renewal book's priced rows, if the chunk is of that kind. */
  public static <B> Optional<B> priced(byte[] chunk, Class<B> type) {
    return chunk[0] == PRICED ? Optional.of(read(chunk, type)) : Optional.empty();
  }
}
