package org.sparkcredibility.model.estimation;

import java.io.Serializable;
import org.sparkcredibility.numerics.Require;

/** A closed range of numbers. */
public record Interval(double lower, double upper) implements Serializable {

  public Interval {
    Require.finite("an interval's lower end", lower);
    Require.notNegative("an interval's width", upper - lower);
  }

  public static Interval around(double middle, double halfWidth) {
    return new Interval(middle - halfWidth, middle + halfWidth);
  }

  public double middle() {
    return lower + halfWidth();
  }

  public double halfWidth() {
    return (upper - lower) / 2;
  }

  public boolean contains(double value) {
    return lower <= value && value <= upper;
  }
}
