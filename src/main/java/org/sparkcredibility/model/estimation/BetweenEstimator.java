package org.sparkcredibility.model.estimation;

/** The estimators of the between variance w (Dubey and Gisler 1981). */
public enum BetweenEstimator {
  /** Class I with the volumes as weights (eq. 6). */
  UNBIASED,
  /** Class I with the credibility factors as weights (eq. 7). */
  BICHSEL_STRAUB,
  /** Class I with their squares as weights; the smallest root (section 4.5). */
  QUADRATIC,
  /** The quadratic weights, fixed at the unbiased estimate (section 5). */
  TWO_STEP,
  /** Restricted maximum likelihood for normal means, with v held fixed; the smallest root. */
  REML
}
