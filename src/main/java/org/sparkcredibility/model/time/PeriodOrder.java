package org.sparkcredibility.model.time;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Orders periods one pair at a time, which is all that a single task can do. */
public final class PeriodOrder {
  private static final Pattern RUN = Pattern.compile("(\\d+)|\\D+");

  /**
   * By kind, then position, then label with Q2 before Q10. Whether that is the order of time shows
   * only when all periods are known; see {@link PeriodLabels}.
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

  static int naturally(String left, String right) {
    Matcher a = RUN.matcher(left);
    Matcher b = RUN.matcher(right);
    while (true) {
      boolean moreLeft = a.find();
      boolean moreRight = b.find();
      if (!moreLeft || !moreRight) {
        return moreLeft == moreRight ? left.compareTo(right) : Boolean.compare(moreLeft, moreRight);
      }
      int order =
          a.group(1) != null && b.group(1) != null
              ? new BigInteger(a.group()).compareTo(new BigInteger(b.group()))
              : a.group().compareToIgnoreCase(b.group());
      if (order != 0) {
        return order;
      }
    }
  }
}
