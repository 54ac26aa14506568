package org.sparkcredibility.model.time;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.Comparator;

/** Orders periods one pair at a time, which is all that a single task can do. */
public final class PeriodOrder {

  /**
   * Orders by kind, then position, then label with Q2 before Q10. Whether that is the order of time
   * shows only when all periods are known; see {@link PeriodLabels}.
   */
  public static final Comparator<Period> PROVISIONAL =
      (Comparator<Period> & Serializable) PeriodOrder::compare;

  private PeriodOrder() {}

  private static int compare(Period one, Period other) {
    int order = one.kind().compareTo(other.kind());
    order = order != 0 ? order : Double.compare(one.position(), other.position());
    return order != 0 || one.label().equals(other.label())
        ? order
        : naturally(one.label(), other.label());
  }

  /** Compares runs of digits by their values, and the text between them without regard to case. */
  static int naturally(String left, String right) {
    int a = 0;
    int b = 0;
    while (a < left.length() && b < right.length()) {
      String one = run(left, a);
      String other = run(right, b);
      int order =
          isDigit(one, 0) && isDigit(other, 0)
              ? new BigInteger(one).compareTo(new BigInteger(other))
              : one.compareToIgnoreCase(other);
      if (order != 0) {
        return order;
      }
      a += one.length();
      b += other.length();
    }
    int order = Boolean.compare(a < left.length(), b < right.length());
    return order != 0 ? order : left.compareTo(right);
  }

  private static String run(String text, int from) {
    int end = from + 1;
    while (end < text.length() && isDigit(text, end) == isDigit(text, from)) {
      end++;
    }
    return text.substring(from, end);
  }

  private static boolean isDigit(String text, int at) {
    return text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }
}
