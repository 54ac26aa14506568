package org.sparkcredibility.input.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/**
 * Spark takes stored text for UTF-8 unchecked, and shows all other bytes as one and the same sign.
 */
public final class Utf8 {
  private Utf8() {}

  public static boolean isValid(byte[] text, int from, int to) {
    int bits = 0;
    for (int i = from; i < to; i++) {
      bits |= text[i];
    }
    if (bits >= 0) {
      return true;
    }
    byte[] again = new String(text, from, to - from, UTF_8).getBytes(UTF_8);
    return Arrays.equals(again, 0, again.length, text, from, to);
  }

  /** Why a row is invalid whose cell in this column is not. */
  public static String fault(String column) {
    return column + " is not UTF-8, as stored text must be";
  }
}
