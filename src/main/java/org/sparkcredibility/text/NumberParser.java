package org.sparkcredibility.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.stream.DoubleStream;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.text.Notation.DecimalMark;

/** Reads numbers as people and spreadsheets write them, correctly rounded. */
public final class NumberParser {
  private static final int MOST_DECIMALS = 20;
  private static final long LARGEST_MANTISSA = 100_000_000_000_000_000L;

  /** The powers of ten that a plain number needs, which are all exact in a double. */
  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> power * 10).limit(MOST_DECIMALS + 1).toArray();

  /** The signs that, beside a currency's code, are taken for another spelling of it. */
  private static final Map<String, String> CURRENCY_CODES =
      Map.ofEntries(
          Map.entry("$", "USD"),
          Map.entry("US$", "USD"),
          Map.entry("€", "EUR"),
          Map.entry("£", "GBP"),
          Map.entry("¥", "JPY"),
          Map.entry("₹", "INR"),
          Map.entry("Rs", "INR"),
          Map.entry("Fr", "CHF"),
          Map.entry("SFr", "CHF"),
          Map.entry("zł", "PLN"),
          Map.entry("Kč", "CZK"),
          Map.entry("Ft", "HUF"),
          Map.entry("R$", "BRL"));

  /**
   * A number with what it counts.
   *
   * @param value NaN for a blank
   * @param currency its sign or code as written; empty without one
   */
  public record Amount(double value, String currency) {}

  private NumberParser() {}

  public static boolean isSameCurrency(String one, String other) {
    return one.equals(other) || code(one).equals(code(other));
  }

  private static String code(String currency) {
    String sign = currency.replace(".", "");
    return CURRENCY_CODES.getOrDefault(sign, sign);
  }

  /**
   * The number in a cell, or NaN for a blank.
   *
   * @throws IllegalArgumentException with a short reason, if it is no finite number
   * @throws InvalidJobException if only the decimal-mark setting can tell what it means
   */
  public static double parse(byte[] utf8, Notation notation) {
    double plain = plain(utf8, 0, utf8.length, notation.mark(), notation.pointInDoubt());
    return Double.isFinite(plain) ? plain : formatted(new String(utf8, UTF_8), notation).value();
  }

  /** Whether the text is a number under either decimal mark. */
  public static boolean isNumeral(String text) {
    ParsedDigits numeral = ParsedDigits.of(text);
    return numeral != null
        && !(Double.isNaN(numeral.value(DecimalMark.POINT))
            && Double.isNaN(numeral.value(DecimalMark.COMMA)));
  }

  /** The decimal mark that this text proves, or AUTO if it proves none. */
  public static DecimalMark evidence(String text) {
    ParsedDigits numeral = ParsedDigits.of(text);
    if (numeral == null) {
      return DecimalMark.AUTO;
    }
    boolean point = !Double.isNaN(numeral.value(DecimalMark.POINT));
    boolean comma = !Double.isNaN(numeral.value(DecimalMark.COMMA));
    if (point == comma) {
      return DecimalMark.AUTO;
    }
    return point ? DecimalMark.POINT : DecimalMark.COMMA;
  }

  /** Quickly reads up to 18 digits with at most a minus sign and a decimal mark; else NaN. */
  public static double plain(byte[] text, int from, int to, byte mark, boolean pointInDoubt) {
    int start = to > from && text[from] == '-' ? from + 1 : from;
    int markAt = -1;
    long mantissa = 0;
    for (int i = start; i < to; i++) {
      int digit = text[i] - '0';
      if (digit >= 0 && digit <= 9 && mantissa < LARGEST_MANTISSA) {
        mantissa = mantissa * 10 + digit;
      } else if (text[i] == mark && markAt < 0) {
        markAt = i;
      } else {
        return Double.NaN;
      }
    }
    int decimals = markAt < 0 ? 0 : to - markAt - 1;
    boolean noDigits = to - start == (markAt < 0 ? 0 : 1);
    if (noDigits || decimals > MOST_DECIMALS || (decimals == 3 && pointInDoubt)) {
      return Double.NaN;
    }
    long signed = start == from ? mantissa : -mantissa;
    // Up to 2^53 both numbers are exact, and so their quotient is rounded correctly.
    return mantissa < 1L << 53
        ? signed / POWERS_OF_TEN[decimals]
        : quotient(signed, POWERS_OF_TEN[decimals]);
  }

  /**
   * Corrects a division by its remainder, to within 2^-50 of the last place. A decimal that is no
   * tie lies at least 5^-20 of a half place from one, so the rounding is right.
   */
  private static double quotient(long mantissa, double power) {
    double rounded = (double) mantissa;
    double first = rounded / power;
    return first
        + (Math.fma(-first, power, rounded) + (double) (mantissa - (long) rounded)) / power;
  }

  /** Reads any number, and fails as {@link #parse} does. */
  public static Amount formatted(String text, Notation notation) {
    if (CellText.isMissing(text)) {
      return new Amount(Double.NaN, "");
    }
    ParsedDigits numeral = ParsedDigits.of(text);
    if (numeral == null) {
      throw new UnreadableCellException("is not a number");
    }
    double value =
        notation.decimal() == DecimalMark.AUTO
            ? withoutKnownMark(numeral, text, notation)
            : numeral.value(notation.decimal());
    if (Double.isNaN(value)) {
      throw new UnreadableCellException(
          switch (evidence(text)) {
            case AUTO -> "is not a number";
            case POINT -> "is not a number in a column with decimal commas";
            case COMMA -> "is not a number in a column with decimal points";
          });
    }
    if (Double.isInfinite(value)) {
      throw new UnreadableCellException("is too large a number");
    }
    return new Amount(value, numeral.currency());
  }

  private static double withoutKnownMark(ParsedDigits numeral, String text, Notation notation) {
    double point = numeral.value(DecimalMark.POINT);
    double comma = numeral.value(DecimalMark.COMMA);
    if (Double.isNaN(comma) || point == comma) {
      return point;
    }
    if (Double.isNaN(point)) {
      if (notation.pointInDoubt()) {
        return comma;
      }
      // Other rows may have had their 1.234 read with a decimal point, so skipping is not safe.
      throw undecided(text, "has a decimal comma where decimal points were expected", notation);
    }
    if (notation.pointInDoubt() || text.indexOf(',') >= 0) {
      throw undecided(text, "is ambiguous: its mark may set off decimals or thousands", notation);
    }
    return point;
  }

  private static InvalidJobException undecided(String text, String why, Notation notation) {
    return new InvalidJobException(
        "The number '%s' %s. Set %s.decimal-mark to point or comma."
            .formatted(CellText.trim(text), why, notation.source()));
  }
}
