package org.sparkcredibility.text;

import java.util.Locale;

/** Numbers as a person reads them, in messages, summaries and worked examples. */
public final class Display {
  private Display() {}

  /** A number with six significant digits, or every digit before the point. */
  public static String of(double value) {
    return amount(value).replace(",", "");
  }

  /** A number as {@link #of} shows it, with thousands separators: for money and volumes. */
  public static String amount(double value) {
    return TableDisplay.of(value);
  }

  /** A count with its noun: "1 contract", "1,227 contracts". */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** A share as a percentage with one decimal: "12.5%". */
  public static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
