package org.sparkcredibility.model.wrapper.tariff;

import java.util.Objects;
import org.sparkcredibility.model.estimation.Estimation;
import org.sparkcredibility.model.estimation.WithinEstimator;

/**
 * Estimates the dispersion and the contracts' variance from the sums of one pass.
 *
 * @param typicalWeight about the expected weight of a contract
 */
record TariffVariances(
    TariffSettings settings, FactorsSeen survey, Coefficients coefficients, double typicalWeight) {
  /** Takes the degrees of freedom of the terms that are shrunk. */
  double dispersion(ScoreSums sums, double shrunk) {
    Estimation estimation = settings.estimation();
    double dispersion;
    if (!estimation.needsSecondObservation()) {
      dispersion = Objects.requireNonNullElse(estimation.knownWithin(), 1.0) * weightOfKnownUnit();
    } else if (sums.contractsWithVariance == 0) {
      dispersion =
          sums.pearsonSquares / Math.max(1, (double) (survey.rows - coefficients.free()) - shrunk);
    } else if (estimation.within() == WithinEstimator.PER_PERIOD) {
      dispersion = sums.ownVariances / (double) sums.contractsWithVariance;
    } else {
      dispersion = sums.withinSquares / (double) (survey.observations - survey.contracts);
    }
    // Data without any noise would leave nothing to divide by.
    return Math.max(dispersion, 1e-9 * typicalWeight);
  }

  /**
   * Whether the contracts' variance comes from the data. With one observation each it cannot be
   * told from noise, unless that is known.
   */
  boolean estimatesContracts() {
    Estimation estimation = settings.estimation();
    return estimation.needsSecondContract()
        && !(estimation.needsSecondObservation() && survey.observations == survey.contracts);
  }

  /**
   * The contracts' variance over the dispersion.
   *
   * @param kept the share of the contracts' degrees of freedom that the other terms leave them
   */
  double contractRatio(ScoreSums sums, double dispersion, double kept, int passes) {
    Estimation estimation = settings.estimation();
    if (estimation.knownBetween() != null) {
      return estimation.knownBetween() / dispersion;
    }
    if (estimation.knownK() != null) {
      return 1 / (estimation.knownK() * weightOfKnownUnit());
    }
    double fromZero =
        passes < Penalties.SETTLING
            ? Penalties.FIRST_VARIANCE / dispersion
            : VarianceEquation.NEGLIGIBLE / typicalWeight;
    double now = sums.contracts.ratio() > 0 ? sums.contracts.ratio() : fromZero;
    return estimatesContracts() && kept > VarianceEquation.DETERMINED
        ? sums.contracts.solve(dispersion * kept, settings.joint() ? now : Double.POSITIVE_INFINITY)
        : 0;
  }

  /** The average weight of the unit in which k and the within variance are stated. */
  double weightOfKnownUnit() {
    return settings.inVolume() ? typicalWeight * (double) survey.contracts / survey.volume : 1;
  }
}
