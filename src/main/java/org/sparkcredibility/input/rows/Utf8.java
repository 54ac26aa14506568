package org.sparkcredibility.input.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Checks bytes of text. Spark takes them for UTF-8 unchecked, and shows all others as one sign. */
public final class Utf8 {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Utf8() {}

  public static boolean isAscii(byte[] bytes, int from, int to) {
    long all = 0;
    int i = from;
    for (; i + Long.BYTES <= to; i += Long.BYTES) {
      all |= (long) WORDS.get(bytes, i);
    }
    for (; i < to; i++) {
      all |= bytes[i];
    }
    return (all & 0x8080808080808080L) == 0;
  }

  public static boolean isValid(byte[] text, int from, int to) {
    if (isAscii(text, from, to)) {
      return true;
    }
    byte[] again = new String(text, from, to - from, UTF_8).getBytes(UTF_8);
    return Arrays.equals(again, 0, again.length, text, from, to);
  }

  /** The reason to reject a row whose cell in this column is not UTF-8. */
  public static String fault(String column) {
    return column + " is not UTF-8, as stored text must be";
  }
}
