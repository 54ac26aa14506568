package org.sparkcredibility.model.method.robust;

/** The two restricted minimax rules (Marazzi 1990), each the mirror image of the other. */
public enum Safeguard {
  /** For a prior that may be wrong: the premium stays near the contract's own mean (section 2). */
  LIMITED_TRANSLATION,
  /** For errors that may be wrong: the premium stays near the collective mean (section 3). */
  BOUNDED_INFLUENCE;

  /** Of the variances of the error and of the true means, the one whose normality is trusted. */
  public double trusted(double errorVariance, double betweenVariance) {
    return this == LIMITED_TRANSLATION ? errorVariance : betweenVariance;
  }
}
