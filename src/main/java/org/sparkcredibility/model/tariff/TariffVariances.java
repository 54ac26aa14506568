package org.sparkcredibility.model.tariff;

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
  double dispersion(ScoreSums sums) {
    Estimation estimation = settings.estimation();
    double dispersion;
    if (!estimation.needsSecondObservation()) {
      dispersion = Objects.requireNonNullElse(estimation.knownWithin(), 1.0) * weightOfKnownUnit();
    } else if (sums.contractsWithVariance == 0) {
      dispersion = sums.pearsonSquares / (double) Math.max(1, survey.rows - coefficients.free());
    } else if (estimation.within() == WithinEstimator.PER_PERIOD) {
      dispersion = sums.ownVariances / (double) sums.contractsWithVariance;
    } else {
      dispersion = sums.withinSquares / (double) (survey.observations - survey.contracts);
    }
    // Data without any noise would leave nothing to divide by.
    return Math.max(dispersion, 1e-9 * typicalWeight);
  }

  /** The contracts' variance over the dispersion. */
  double contractRatio(ScoreSums sums, double dispersion) {
    Estimation estimation = settings.estimation();
    if (estimation.knownBetween() != null) {
      return estimation.knownBetween() / dispersion;
    }
    if (estimation.knownK() != null) {
      return 1 / (estimation.knownK() * weightOfKnownUnit());
    }
    // With one observation each, the contracts' differences cannot be told from noise.
    boolean noise = estimation.needsSecondObservation() && sums.contractsWithVariance == 0;
    return noise ? 0 : sums.contracts.solve(dispersion);
  }

  /** The average weight of the unit in which k and the within variance are stated. */
  double weightOfKnownUnit() {
    return settings.inVolume() ? typicalWeight * (double) survey.contracts / survey.volume : 1;
  }
}
