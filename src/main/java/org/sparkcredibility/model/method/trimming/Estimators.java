package org.sparkcredibility.model.method.trimming;

import java.io.Serializable;

/**
 * The constants of Gisler's estimators (1980, chapter 3) in one portfolio. For A and B out of X and
 * Z, with the noise {@code U_j} of contract j:
 *
 * <pre>cov(A, B) = [sum P_j (A_j - mean A)(B_j - mean B) - sum (1 - P_j / P) U_j] / spread</pre>
 *
 * @param origin what is taken off every value, which changes no covariance
 * @param centre the portfolio's mean, less the origin
 * @param volume P
 * @param spread {@code sum P_j (1 - P_j / P)}
 * @param freedom what the pooled noise is divided by
 * @param pooledShare the sum of {@code 1 - P_j / P} over the contracts that take the pooled noise
 */
public record Estimators(
    Trimmed trimmed,
    Noise noise,
    double origin,
    double centre,
    double volume,
    double spread,
    double freedom,
    double pooledShare)
    implements Serializable {

  /** Which estimate of a contract's noise is taken off its contribution to a covariance. */
  public enum Noise {
    /**
     * The contract's own noise, so that one huge claim cancels out of the covariance in the
     * contract that has it.
     */
    OWN,
    /** The portfolio's pooled noise, as in the paper. */
    POOLED
  }

  /** What a contract's own sum of squares is multiplied by to give {@code (1 - P_j / P) U_j}. */
  double ownShare(Amounts amounts) {
    double ownFreedom = trimmed == Trimmed.RATIOS ? amounts.count() - 1 : amounts.volume();
    return noise == Noise.POOLED || ownFreedom == 0
        ? 0
        : (1 - amounts.volume() / volume) / ownFreedom;
  }

  /**
   * A covariance, from the sum of products between contracts less their own noise, and the sum
   * within them.
   */
  double covariance(double between, double within) {
    return (between - pooledShare * within / freedom) / spread;
  }
}
