package org.sparkcredibility.input.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;

/**
 * One column's value in the row that a {@link RowCursor} is on. The cursor overwrites it with each
 * row, so that reading makes no object a row.
 */
public final class Cell {
  // The kinds are no enum: storing a reference would cost a write barrier in every row.
  private static final int NULL = 0;
  private static final int WHOLE = 1;
  private static final int NUMBER = 2;
  private static final int TEXT = 3;
  private static final int AMOUNT = 4;

  private int kind = NULL;
  private long whole;
  private double number;
  private byte[] bytes = new byte[0];
  private int from;
  private int to;
  private String currency = "";

  public void setNull() {
    kind = NULL;
  }

  public void setWhole(long value) {
    kind = WHOLE;
    whole = value;
  }

  public void setNumber(double value) {
    kind = NUMBER;
    number = value;
  }

  /** Sets a number with the sign or code of its currency, which may be empty. */
  public void setAmount(double value, String currency) {
    kind = currency.isEmpty() ? NUMBER : AMOUNT;
    number = value;
    this.currency = currency;
  }

  /** Copies the text; empty text is null. */
  public void setText(String text) {
    byte[] utf8 = text.getBytes(UTF_8);
    setText(utf8, 0, utf8.length);
    kind = utf8.length == 0 ? NULL : TEXT;
  }

  /** Points at UTF-8 text, which is not copied and must stay as it is until the next row. */
  public void setText(byte[] utf8, int start, int end) {
    kind = TEXT;
    if (bytes != utf8) {
      bytes = utf8;
    }
    from = start;
    to = end;
  }

  public boolean isNull() {
    return kind == NULL;
  }

  public boolean isWhole() {
    return kind == WHOLE;
  }

  public boolean isNumber() {
    return kind == NUMBER;
  }

  /** Whether the cell holds a {@link #number} with a {@link #currency}. */
  public boolean isAmount() {
    return kind == AMOUNT;
  }

  public String currency() {
    return currency;
  }

  public boolean isText() {
    return kind == TEXT;
  }

  public long whole() {
    return whole;
  }

  public double number() {
    return number;
  }

  /** The array that holds the text, between {@link #from} and {@link #to}. */
  public byte[] bytes() {
    return bytes;
  }

  public int from() {
    return from;
  }

  public int to() {
    return to;
  }

  /** The value as a person would write it; empty for null. */
  public String text() {
    return switch (kind) {
      case WHOLE -> Long.toString(whole);
      case NUMBER -> plain(number);
      case AMOUNT -> plain(number) + " " + currency;
      case TEXT -> new String(bytes, from, to - from, UTF_8);
      default -> "";
    };
  }

  /** A number with all its digits, and no exponent unless it is extreme. */
  public static String plain(double number) {
    double size = Math.abs(number);
    return size == 0 || (size > 1e-9 && size < 1e18)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : Double.toString(number);
  }
}
