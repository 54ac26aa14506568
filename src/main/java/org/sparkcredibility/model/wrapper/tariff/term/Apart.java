package org.sparkcredibility.model.wrapper.tariff.term;

import java.io.Serializable;
import java.util.stream.DoubleStream;

/**
 * The values of a number that stay off its knots. Each has a slot after the knots, with a free
 * relativity.
 *
 * @param values those that have a slot, in the order of their slots
 * @param blank whether a blank has a slot, which is the last; if not, it has no price
 * @param unseen codes that the fit did not see, and that have no price
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Apart(double[] values, boolean blank, double[] unseen) implements Serializable {
  public static final Apart NONE = new Apart(new double[0], false, new double[0]);

  /** The kind of such a slot in the tables. */
  public static final String KIND = "apart";

  static final int ON_KNOTS = -1;
  static final int WITHOUT_PRICE = -2;

  int size() {
    return values.length + (blank ? 1 : 0);
  }

  /**
   * A value's place among these slots, or {@link #ON_KNOTS} or {@link #WITHOUT_PRICE}. A blank is
   * NaN.
   */
  int place(double value) {
    if (Double.isNaN(value)) {
      return blank ? values.length : WITHOUT_PRICE;
    }
    int place = indexOf(values, value);
    return place >= 0 ? place : indexOf(unseen, value) >= 0 ? WITHOUT_PRICE : ON_KNOTS;
  }

  static int indexOf(double[] codes, double value) {
    for (int i = 0; i < codes.length; i++) {
      if (codes[i] == value) {
        return i;
      }
    }
    return -1;
  }

  /** The same values without slots, as an interaction has them. */
  Apart withoutSlots() {
    return new Apart(
        new double[0],
        false,
        DoubleStream.concat(DoubleStream.of(values), DoubleStream.of(unseen)).toArray());
  }
}
