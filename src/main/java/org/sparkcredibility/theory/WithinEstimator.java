package org.sparkcredibility.theory;

/** The estimators of the within variance v (Dubey and Gisler 1981). */
public enum WithinEstimator {
  /** The sum of {@code P_ij (X_ij - X_j)²} over the sum of {@code n_j - 1} (eq. 4). */
  POOLED,
  /** The mean of eq. 5 over the contracts with two or more periods. */
  PER_PERIOD,
  /** The volume-weighted mean, as for Poisson claim counts. */
  POISSON
}
