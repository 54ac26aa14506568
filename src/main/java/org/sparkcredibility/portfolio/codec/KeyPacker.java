package org.sparkcredibility.portfolio.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Locale;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.input.rows.RowCursor;
import org.sparkcredibility.input.rows.ScanColumn;
import org.sparkcredibility.text.CellText;

/** Writes a row's {@link PackedKey}, and chooses its bucket. */
public final class KeyPacker {
  private static final byte[] BLANK = {};

  private final Cell[] keys;
  private final int hashed;

  /** Only the first {@code hashed} keys choose the bucket. */
  public KeyPacker(Cell[] keys, int hashed) {
    this.keys = keys;
    this.hashed = hashed;
  }

  public static Cell[] cells(List<ScanColumn> columns, RowCursor cursor) {
    return columns.stream().map(column -> cursor.cells()[column.index()]).toArray(Cell[]::new);
  }

  /** Appends the current row's keys as one run, and returns their bucket. */
  public int pack(ByteSink record, int buckets) {
    int run = record.startRun();
    long hash = 0;
    for (int i = 0; i < keys.length; i++) {
      Cell key = keys[i];
      long print;
      if (key.isWhole()) {
        print = key.whole();
        record.putWhole(print);
      } else if (key.isNull()) {
        print = 0;
        record.putRun(BLANK);
      } else {
        print = trimmedPrint(key.bytes(), key.from(), key.to());
        record.putRun(key.bytes(), key.from(), key.to() - key.from());
      }
      hash = i < hashed ? ByteHash.mix(hash, print) : hash;
    }
    record.endRun(run);
    return (int) (((hash >>> 32) * buckets) >>> 32);
  }

  /**
   * A key's hash without its padding and case, so that such twins share a bucket and are noticed.
   */
  private static long trimmedPrint(byte[] text, int start, int end) {
    int from = start;
    int to = end;
    while (from < to && CellText.isPadding(text[from])) {
      from++;
    }
    while (to > from && CellText.isPadding(text[to - 1])) {
      to--;
    }
    // Digits hash as their number, so that CSV and a typed table are summed in the same order.
    boolean negative = from < to && text[from] == '-';
    long number = 0;
    for (int at = negative ? from + 1 : from; at < to; at++) {
      int digit = text[at] - '0';
      if (digit < 0 || digit > 9) {
        return lowerCaseHash(text, from, to);
      }
      number = 10 * number + digit;
    }
    return negative ? -number : number;
  }

  /** The hash code of the text as a String in lower case. */
  private static int lowerCaseHash(byte[] text, int from, int to) {
    int hash = 0;
    for (int at = from; at < to; at++) {
      int letter = text[at];
      if (letter < 0) {
        return new String(text, from, to - from, UTF_8).toLowerCase(Locale.ROOT).hashCode();
      }
      hash = 31 * hash + (letter >= 'A' && letter <= 'Z' ? letter + 'a' - 'A' : letter);
    }
    return hash;
  }
}
