package org.sparkcredibility.model.estimation;

import org.jspecify.annotations.Nullable;
import org.sparkcredibility.numerics.Quantiles;

/**
 * Intervals for normal data with any volumes. A known parameter has none, and neither have the
 * variances of Poisson counts, which are far from normal.
 *
 * @param withinDegrees the degrees of freedom of the interval for the within variance
 */
record NormalIntervals(
    Estimation estimation,
    ExperienceSums experience,
    Estimation.Estimate estimate,
    double withinDegrees) {

  /** Three intervals, each of which covers its parameter with the given probability. */
  public Box at(double level) {
    return new Box(mean(level), within(level), between(level));
  }

  /**
   * The interval of the mean: {@code mu ± t / sqrt(sum u)}, with the degrees of freedom of the
   * least certain variance.
   */
  private @Nullable Interval mean(double level) {
    if (estimation.knownMean() != null) {
      return null;
    }
    double quantile;
    if (estimation.needsSecondContract()) {
      quantile = Quantiles.student(experience.contracts() - 1.0, level);
    } else if (estimation.needsSecondObservation()) {
      quantile = Quantiles.student((double) experience.degrees(), level);
    } else {
      quantile = Quantiles.normal((1 + level) / 2);
    }
    return Interval.around(
        estimate.structure().collectiveMean(),
        quantile * Math.sqrt(estimate.varianceOfCollectiveMean()));
  }

  private @Nullable Interval within(double level) {
    return estimation.needsSecondObservation()
        ? ofWithinVariance(experience, withinDegrees, level)
        : null;
  }

  /** The pooled within variance times the degrees of freedom, over their chi-squared quantiles. */
  static Interval ofWithinVariance(ExperienceSums experience, double degrees, double level) {
    double squares = experience.sumOfSquares() * (degrees / (double) experience.degrees());
    return new Interval(
        squares / Quantiles.chiSquared(degrees, (1 + level) / 2),
        squares / Quantiles.chiSquared(degrees, (1 - level) / 2));
  }

  /** The w at which {@code sum(u (X - mu)²)} reaches its two quantiles. */
  private @Nullable Interval between(double level) {
    Double k = estimation.knownK();
    if (k != null) {
      Interval within = within(level);
      return within == null ? null : new Interval(within.lower() / k, within.upper() / k);
    }
    boolean pooled = estimation.needsSecondObservation();
    if (estimation.knownBetween() != null || (!pooled && estimation.knownWithin() == null)) {
      return null;
    }
    // Only the pooled estimate is chi-squared, so it serves whichever one sets the premiums.
    double within =
        pooled
            ? experience.withinVariance(WithinEstimator.POOLED)
            : estimate.structure().withinVariance();
    Heterogeneity heterogeneity =
        new Heterogeneity(estimate.heterogeneity().means(), within, estimation.knownMean());
    boolean noisy = pooled && within > 0;
    return new Interval(
        bound(heterogeneity, noisy, (1 + level) / 2), bound(heterogeneity, noisy, (1 - level) / 2));
  }

  private double bound(Heterogeneity heterogeneity, boolean noisyWithin, double probability) {
    double degrees = (double) heterogeneity.degrees();
    return heterogeneity.chiSquaredRoot(
        noisyWithin
            ? degrees * Quantiles.fisher(degrees, (double) experience.degrees(), probability)
            : Quantiles.chiSquared(degrees, probability));
  }
}
