package org.sparkcredibility.portfolio.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.sparkcredibility.model.time.Period;

/**
 * A period as it travels with every row: one whole number, from which its label can be made again.
 * The three lowest bits are the kind, and the others the position. A period that has no such code
 * has the code {@link #SPELLED}, and travels with its label, kind and position written out.
 *
 * @param spelling empty unless the code is {@link #SPELLED}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record PeriodCode(long code, byte[] spelling) {
  public static final long SPELLED = 7;

  /** The code of every row of a table without periods. */
  public static final long NONE = 6;

  static final int KIND_BITS = 3;
  private static final long LARGEST_POSITION = 1L << 52;
  private static final List<Period.Kind> KINDS =
      List.of(
          Period.Kind.NUMBER,
          Period.Kind.HALF_YEAR,
          Period.Kind.QUARTER,
          Period.Kind.MONTH,
          Period.Kind.DATE);

  /** Whether {@link #ofNumber} can code this number. */
  public static boolean fits(long number) {
    return number > -LARGEST_POSITION && number < LARGEST_POSITION;
  }

  public static long ofNumber(long number) {
    return number << KIND_BITS;
  }

  public static PeriodCode of(Period period) {
    int kind = KINDS.indexOf(period.kind());
    long position = (long) period.position();
    if (kind >= 0 && fits(position) && period.equals(Period.at(period.kind(), position))) {
      return new PeriodCode(position << KIND_BITS | kind, new byte[0]);
    }
    return new PeriodCode(SPELLED, spell(period));
  }

  /** The period of any code but {@link #SPELLED}. */
  public static Period period(long code) {
    return code == NONE
        ? Period.NONE
        : Period.at(KINDS.get((int) (code & SPELLED)), code >> KIND_BITS);
  }

  public static byte[] spell(Period period) {
    ByteSink out = new ByteSink();
    out.putRun(period.label().getBytes(UTF_8));
    out.putRun(period.kind().name().getBytes(UTF_8));
    out.putDouble(period.position());
    return out.toArray();
  }

  /** Reads what {@link #spell} wrote. */
  public static Period readSpelled(ByteSource in) {
    return new Period(in.nextText(), Period.Kind.valueOf(in.nextText()), in.nextDouble());
  }
}
