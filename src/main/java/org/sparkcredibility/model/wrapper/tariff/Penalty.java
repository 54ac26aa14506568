package org.sparkcredibility.model.wrapper.tariff;

/** How a term with a variance is shrunk. One instance serves one search. */
interface Penalty {
  /** Adds its score and curvature, given k: the term's variance over the dispersion. */
  void add(TermPass pass, double k);

  /**
   * The equation for k. It is exact at the k of this step, and predicts other values from the
   * term's own curvature.
   *
   * @param data the term's part of a pass, without any penalty
   */
  VarianceEquation equation(TermPass data, double k, double[] step, Covariance covariance);

  /**
   * Revises which constraints bind after a step, and tells whether that changed.
   *
   * @param release whether a constraint that binds may be let go
   */
  default boolean constrain(TermPass data, double[] step, boolean release) {
    return false;
  }

  /** Makes the term's final logs meet its constraints exactly. */
  default void finish(double[] logs, int offset) {}
}
