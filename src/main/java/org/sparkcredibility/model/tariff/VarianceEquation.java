package org.sparkcredibility.model.tariff;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * A credible factor's equation {@code tau = sum((U - 1)²) / sum(z)}, in k = tau / phi. A level has
 * {@code U - 1 = k excess / (1 + k information)} and {@code z = k weight / (1 + k weight)}.
 *
 * @param squaredExcess for each level, or summed over a group of levels that are alike
 * @param counts how many levels each entry stands for
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record VarianceEquation(
    double[] squaredExcess, double[] information, double[] weights, double[] counts) {
  /** Below this credibility of the heaviest level, the variance counts as 0. */
  private static final double NEGLIGIBLE = 1e-7;

  /** {@code sum((U - 1)²) / k²}. */
  double spread(double k) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      double shrinkage = 1 + k * information[i];
      sum += squaredExcess[i] / (shrinkage * shrinkage);
    }
    return sum;
  }

  /** {@code sum(z) / k}. */
  double credibility(double k) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += counts[i] * weights[i] / (1 + k * weights[i]);
    }
    return sum;
  }

  /** The largest root, which is the one that iterating from above would reach; 0 if none is. */
  double solve(double dispersion) {
    DoubleUnaryOperator excess =
        logK -> spread(Math.exp(logK)) / credibility(Math.exp(logK)) / dispersion - 1;
    double floor = Math.log(NEGLIGIBLE / Arrays.stream(weights).max().orElse(1));
    // No variance of relativities that lie around 1 starts higher than this.
    double high = Math.log(1e4 / dispersion);
    if (excess.applyAsDouble(high) >= 0) {
      return Math.exp(high);
    }
    for (; high > floor; high--) {
      // Rates that overflow leave no number here, and the search then steps back.
      if (excess.applyAsDouble(high - 1) > 0 && excess.applyAsDouble(high) <= 0) {
        return Math.exp(new BrentSolver(1e-12).solve(200, excess::applyAsDouble, high - 1, high));
      }
    }
    return 0;
  }
}
