package org.sparkcredibility.model.estimation;

/** The estimators of the within variance v (Dubey and Gisler 1981). */
public enum WithinEstimator {
  /** The sum of {@code P_ij (X_ij - X_j)²} over the sum of {@code n_j - 1} (eq. 4). */
  POOLED,
  /** The mean of eq. 5 over the contracts with two or more periods. */
  PER_PERIOD,
  /** The volume-weighted mean, as for Poisson claim counts. */
  POISSON,
  /**
   * The credibility-weighted mean, which itself depends on v (Bühlmann and Gisler 2005, chapter 4).
   */
  POISSON_ITERATED;

  /** Whether the estimator takes the variance to be the mean. */
  public boolean isPoisson() {
    return this == POISSON || this == POISSON_ITERATED;
  }
}
