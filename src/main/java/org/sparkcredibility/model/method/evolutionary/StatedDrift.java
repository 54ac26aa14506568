package org.sparkcredibility.model.method.evolutionary;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The parameters that are not to be estimated.
 *
 * @param k the within variance over the between variance
 */
record StatedDrift(
    @Nullable Double mean,
    @Nullable Double within,
    @Nullable Double between,
    @Nullable Double k,
    @Nullable Double persistence,
    @Nullable Double shock)
    implements Serializable {

  /** These parameters with a persistence of 1, unless another is stated. */
  public StatedDrift orLasting() {
    return new StatedDrift(mean, within, between, k, or(persistence, 1), shock);
  }

  /** These parameters with a shock variance of 0, unless another is stated. */
  public StatedDrift orWithoutShocks() {
    return new StatedDrift(mean, within, between, k, persistence, or(shock, 0));
  }

  /** These parameters with a within variance, unless another is stated. */
  public StatedDrift orWithin(double variance) {
    return new StatedDrift(mean, or(within, variance), between, k, persistence, shock);
  }

  public boolean estimatesBetween() {
    return between == null && k == null;
  }

  public boolean isComplete() {
    return mean != null
        && within != null
        && !estimatesBetween()
        && persistence != null
        && shock != null;
  }

  /** Whether all the variances may be multiplied by one factor. */
  boolean hasFreeScale() {
    return or(within, 0) == 0 && or(between, 0) == 0 && or(shock, 0) == 0;
  }

  /** The guess, with the stated values in their places. */
  public Drift over(Drift guess) {
    double v = or(within, guess.withinVariance());
    return new Drift(
        or(mean, guess.collectiveMean()),
        v,
        or(between, k == null ? guess.betweenVariance() : v / k),
        or(persistence, guess.persistence()),
        or(shock, guess.shockVariance()));
  }

  private static double or(@Nullable Double stated, double otherwise) {
    return stated == null ? otherwise : stated;
  }
}
