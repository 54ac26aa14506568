package org.sparkcredibility.model.method.minimax;

import java.io.Serializable;
import java.util.List;

/** Bounds on a distribution function at some rising points. */
record Band(List<Double> lower, List<Double> upper) implements Serializable {

  public Band {
    for (int i = 0; i < lower.size(); i++) {
      if (lower.get(i) > upper.get(i)) {
        throw new IllegalArgumentException(
            "the set is empty, because the lower bound %s is above the upper bound %s"
                .formatted(lower.get(i), upper.get(i)));
      }
    }
  }

  /** The band within a distance of a distribution function's values. */
  public static Band around(List<Double> centre, double distance) {
    return new Band(
        centre.stream().map(value -> Math.max(value - distance, 0)).toList(),
        centre.stream().map(value -> Math.min(value + distance, 1)).toList());
  }

  /**
   * The distance within which the distribution function of so many independent draws lies of the
   * true one, with the given probability: {@code sqrt(ln(2 / (1 - level)) / (2 n))}.
   */
  public static double kolmogorovDistance(double draws, double level) {
    return Math.sqrt(Math.log(2 / (1 - level)) / (2 * draws));
  }
}
