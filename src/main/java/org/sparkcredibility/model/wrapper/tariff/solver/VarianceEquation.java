package org.sparkcredibility.model.wrapper.tariff.solver;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * A term's equation {@code tau = sum((U - 1)²) / sum(z)}, in k = tau / phi. A level has {@code U -
 * 1 = k excess / (1 + k information)} and {@code z = k weight / (1 + k weight)}.
 *
 * @param squaredExcess for each level, or summed over a group of levels that are alike
 * @param counts how many levels each entry stands for
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record VarianceEquation(
    double[] squaredExcess, double[] information, double[] weights, double[] counts) {
  /** Below this credibility of the heaviest level, the variance counts as 0. */
  static final double NEGLIGIBLE = 1e-7;

  /** No variance of relativities that lie around 1 is higher than this. */
  private static final double HIGHEST = 1e4;

  /** A term keeps less than this share of its freedom only if other terms determine it. */
  static final double DETERMINED = 1e-6;

  static VarianceEquation empty(int size) {
    return new VarianceEquation(
        new double[size], new double[size], new double[size], new double[size]);
  }

  /** Fills in one entry so that at this k it has the given deviation and degrees of freedom. */
  void set(int i, double k, double deviation, double freedom, double ownInformation) {
    if (k * ownInformation > 1e-14) {
      double excess = deviation * (1 / k + ownInformation);
      squaredExcess[i] = excess * excess;
      information[i] = ownInformation;
      weights[i] = ownInformation;
      counts[i] = Math.max(freedom, 0) * (1 + 1 / (k * ownInformation));
    }
  }

  /** The levels' spread over k²: {@code sum((U - 1)²) / k²}. */
  double spread(double k) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      double shrinkage = 1 + k * information[i];
      sum += squaredExcess[i] / (shrinkage * shrinkage);
    }
    return sum;
  }

  /** The levels' credibility over k: {@code sum(z) / k}. */
  double credibility(double k) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += counts[i] * weights[i] / (1 + k * weights[i]);
    }
    return sum;
  }

  /**
   * How far the equation is from holding: above 0 if k should rise, and below 0 if it should fall.
   */
  double excess(double k, double dispersion) {
    return spread(k) / credibility(k) / dispersion - 1;
  }

  /** The largest root, which is the one that iterating from above would reach; 0 if none is. */
  double solve(double dispersion) {
    return solve(dispersion, Double.POSITIVE_INFINITY);
  }

  /** The root that iterating from this k would reach. */
  double solve(double dispersion, double from) {
    double start = Math.min(from, HIGHEST / dispersion);
    double own = Arrays.stream(weights).map(weight -> weight / (1 + start * weight)).sum();
    if (!(credibility(start) > DETERMINED * own)) {
      return 0;
    }
    DoubleUnaryOperator excess = logK -> excess(Math.exp(logK), dispersion);
    double floor = Math.log(NEGLIGIBLE / Arrays.stream(weights).max().orElse(1));
    double at = Math.log(start);
    boolean rising = excess.applyAsDouble(at) >= 0;
    for (double stride = rising ? 1 : -1;
        rising ? at < Math.log(HIGHEST / dispersion) : at > floor;
        at += stride) {
      // Rates that overflow leave no number here, and the search then steps back.
      double low = Math.min(at, at + stride);
      double high = Math.max(at, at + stride);
      if (excess.applyAsDouble(at + stride) * stride < 0
          && excess.applyAsDouble(at) * stride >= 0) {
        return Math.exp(new BrentSolver(1e-12).solve(200, excess::applyAsDouble, low, high));
      }
    }
    return rising ? HIGHEST / dispersion : 0;
  }
}
