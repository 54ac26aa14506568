package org.sparkcredibility.numerics;

import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/**
 * Quantiles for any number of degrees of freedom. The series behind the exact distribution
 * functions grow long and lose digits as the degrees grow, just where the cube root of a
 * chi-squared variable becomes normal (Wilson and Hilferty).
 */
public final class Quantiles {
  private static final double MANY = 1e5;

  private Quantiles() {}

  public static double normal(double probability) {
    return Math.sqrt(2) * Erf.erfInv(2 * probability - 1);
  }

  /** The t that Student's variable exceeds in size with probability {@code 1 - level}. */
  public static double student(double degrees, double level) {
    return Math.sqrt(fisher(1, degrees, level));
  }

  public static double chiSquared(double degrees, double probability) {
    if (degrees > MANY) {
      double variance = 2 / (9 * degrees);
      return degrees * Math.pow(1 - variance + normal(probability) * Math.sqrt(variance), 3);
    }
    return Roots.ofFalling(x -> probability - Gamma.regularizedGammaP(degrees / 2, x / 2), degrees);
  }

  public static double fisher(double above, double below, double probability) {
    if (Math.min(above, below) > MANY) {
      double a = 2 / (9 * above);
      double b = 2 / (9 * below);
      double z = normal(probability);
      double spread = Math.sqrt(a * (1 - b) * (1 - b) + b * (1 - a) * (1 - a) - z * z * a * b);
      return Math.pow(((1 - a) * (1 - b) + z * spread) / ((1 - b) * (1 - b) - z * z * b), 3);
    }
    return Roots.ofFalling(
        x ->
            probability
                - Beta.regularizedBeta(above * x / (above * x + below), above / 2, below / 2),
        1);
  }
}
