package org.sparkcredibility.text;

import java.io.Serializable;

/**
 * How a text column writes its numbers and dates. Readers attach it to the column's metadata.
 *
 * @param pointInDoubt whether, with no known decimal mark, 1.234 may be a thousand and more, as in
 *     a file separated by semicolons
 * @param source the block of the job whose settings decide: input or claims
 */
public record Notation(DecimalMark decimal, DateOrder dates, boolean pointInDoubt, String source)
    implements Serializable {

  /** The notation of a column of which nothing is known. */
  public static final Notation AUTO = new Notation(DecimalMark.AUTO, DateOrder.AUTO);

  /** What stands between the whole part of a number and its fraction. */
  public enum DecimalMark {
    AUTO,
    POINT,
    COMMA
  }

  /** Whether 03/04/2025 starts with the day or the month. */
  public enum DateOrder {
    AUTO,
    DMY,
    MDY
  }

  /** The decimal mark of plain numbers, as a byte of text. */
  public byte mark() {
    return (byte) (decimal == DecimalMark.COMMA ? ',' : '.');
  }

  /** The notation that a job states. */
  public Notation(DecimalMark decimal, DateOrder dates) {
    this(decimal, dates, false, "input");
  }
}
