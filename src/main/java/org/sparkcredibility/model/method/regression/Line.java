package org.sparkcredibility.model.method.regression;

import java.io.Serializable;

/** A straight line in time: its value at time 0, and its slope. */
record Line(double level, double slope) implements Serializable {
  public static final Line ZERO = new Line(0, 0);

  public double at(double time) {
    return level + slope * time;
  }

  public Line plus(Line other) {
    return new Line(level + other.level, slope + other.slope);
  }

  public Line minus(Line other) {
    return new Line(level - other.level, slope - other.slope);
  }
}
