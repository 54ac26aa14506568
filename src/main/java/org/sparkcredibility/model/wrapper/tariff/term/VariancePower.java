package org.sparkcredibility.model.wrapper.tariff.term;

import java.io.Serializable;

/**
 * The p of a variance that grows as {@code mean^p}.
 *
 * @param fisher whether curvatures are the expected ones, as joint variances need, or the observed
 */
public record VariancePower(double p, boolean fisher) implements Serializable {
  /** {@code mean^(1 - p)}: what a loss is multiplied by in the score equations. */
  public double lossWeight(double mean) {
    if (p == 1 || p == 2) {
      return p == 1 ? 1 : 1 / mean;
    }
    return p == 1.5 ? 1 / Math.sqrt(mean) : Math.pow(mean, 1 - p);
  }

  /**
   * Whether credible levels are taken as normal in their logarithms. Above the power 1 the
   * conjugate prior lets their variance run away, so only {@code variances = separate} keeps it
   * there.
   */
  public boolean shrinksLogs() {
    return fisher && p > 1;
  }

  /** How fast the score {@code observed - expected} falls with the logarithm of the mean. */
  public double curvature(double expected, double observed) {
    return fisher ? expected : (2 - p) * expected + (p - 1) * Math.max(observed, 0);
  }
}
