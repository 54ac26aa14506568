package org.sparkcredibility.model.method.hierarchical;

import java.util.Collection;

/** The estimators of the variance at one level (Belhadj, Goulet and Ouellet 2009). */
enum LevelEstimator {
  /** Ohlsson's: the sum of the parents' numerators over the sum of their denominators. */
  UNBIASED,
  /** The mean of the parents' own estimates, each cut off at 0. */
  BUHLMANN_GISLER,
  /** The fixed point of {@code sum(z (X - parent's mean)²) / sum(children - 1)}. */
  BICHSEL_STRAUB;

  /** The degrees of freedom: the sum of {@code children - 1}. */
  public static long degrees(Collection<Siblings> families) {
    return families.stream().mapToLong(family -> family.count() - 1).sum();
  }

  /**
   * The estimate, never negative. For Bichsel-Straub it is the unbiased one, which is positive
   * exactly when the fixed point is. A parent with one child says nothing, and is left out.
   */
  public double explicit(Collection<Siblings> families, double withinVariance) {
    double numerator = 0;
    double denominator = 0;
    for (Siblings family : families) {
      if (family.count() > 1) {
        double scale = this == BUHLMANN_GISLER ? family.denominator() : 1;
        double own = family.numerator(withinVariance);
        numerator += (this == BUHLMANN_GISLER ? Math.max(own, 0) : own) / scale;
        denominator += family.denominator() / scale;
      }
    }
    return denominator == 0 ? 0 : Math.max(numerator / denominator, 0);
  }
}
