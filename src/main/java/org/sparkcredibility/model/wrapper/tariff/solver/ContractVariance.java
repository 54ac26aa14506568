package org.sparkcredibility.model.wrapper.tariff.solver;

import java.util.BitSet;
import org.sparkcredibility.model.estimation.Estimation;
import org.sparkcredibility.model.wrapper.tariff.term.FactorsSeen;

/**
 * The search for the contracts' variance. Its coordinate is {@code log(1 + k typicalWeight)}, where
 * k is that variance over the dispersion.
 */
final class ContractVariance {
  private static final int PASSES_WITHOUT_CONTRACTS = 6;

  private final SearchSettings settings;
  private final FactorsSeen survey;
  private final Design design;

  /** About the expected weight of a contract. */
  final double typicalWeight;

  /**
   * The contracts get their variance last, or they would absorb the credible factors' differences.
   */
  private boolean begun;

  /** The share of the contracts' degrees of freedom that the other terms leave them. */
  private double kept = 1;

  /** How far the search has moved since a pass measured that share. */
  private double movedSinceOverlap = Double.POSITIVE_INFINITY;

  private double lastStep;
  private double relaxation = 1;

  ContractVariance(SearchSettings settings, FactorsSeen survey, Design design) {
    this.settings = settings;
    this.survey = survey;
    this.design = design;
    this.typicalWeight =
        survey.loss
            / (double) survey.contracts
            * design.power().lossWeight(survey.loss / survey.volume);
  }

  /**
   * Whether the variance comes from the data. With one observation a contract it cannot be told
   * from noise, unless that is known.
   */
  private boolean isEstimated() {
    Estimation estimation = settings.estimation();
    return estimation.needsSecondContract()
        && !(estimation.needsSecondObservation() && survey.observations == survey.contracts);
  }

  /** The average weight of the unit in which k and the within variance are stated. */
  double weightOfKnownUnit() {
    return settings.inVolume() ? typicalWeight * (double) survey.contracts / survey.volume : 1;
  }

  /** What the pass at a point of the search is to compute. */
  ScoreSums.Trial trial(double[] point, BitSet withoutRecoveries, double tolerance) {
    return new ScoreSums.Trial(
        design,
        point,
        withoutRecoveries,
        Math.expm1(point[design.size()]) / typicalWeight,
        typicalWeight,
        settings.inVolume() ? weightOfKnownUnit() : 0,
        settings.joint() && isEstimated(),
        settings.estimation().needsSecondObservation(),
        begun && isOverlapStale(tolerance));
  }

  void measureOverlap(ScoreSums sums, Curvature overlap, Covariance covariance) {
    kept = 1 - covariance.trace(overlap) / sums.contracts.credibility();
    movedSinceOverlap = 0;
  }

  /**
   * Whether {@link #kept} may be off by more than the tolerance. Measuring it doubles a pass's
   * work, and it hardly moves where the contracts far outnumber the slots.
   */
  boolean isOverlapStale(double tolerance) {
    double sensitivity = Math.max(1 - kept, design.size() / (double) survey.contracts);
    return settings.joint()
        && isEstimated()
        && movedSinceOverlap > Math.min(SearchPath.NEAR, tolerance / sensitivity);
  }

  /** The degrees of freedom that the contracts' own relativities take. */
  double freedom(ScoreSums sums) {
    return kept * sums.contracts.ratio() * sums.contracts.credibility();
  }

  void noteMove(double distance) {
    movedSinceOverlap += distance;
  }

  void restart() {
    begun = false;
    movedSinceOverlap = Double.POSITIVE_INFINITY;
  }

  /**
   * The step that a pass asks of the coordinate.
   *
   * @param termsAreNear whether the other terms have about found their place
   */
  double step(
      ScoreSums sums, double coordinate, double dispersion, int passes, boolean termsAreNear) {
    begun |= termsAreNear || coordinate > 0 || passes == PASSES_WITHOUT_CONTRACTS;
    return begun ? Math.log1p(ratio(sums, dispersion, passes) * typicalWeight) - coordinate : 0;
  }

  private double ratio(ScoreSums sums, double dispersion, int passes) {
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
    return isEstimated() && kept > VarianceEquation.DETERMINED
        ? sums.contracts.solve(dispersion * kept, settings.joint() ? now : Double.POSITIVE_INFINITY)
        : 0;
  }

  /**
   * The contracts' variance and a thin factor's can overshoot each other, so each swing halves the
   * steps.
   */
  double relaxed(double step, SearchPath path) {
    if (settings.joint()
        && step * lastStep < 0
        && Math.abs(step) > Math.max(SearchPath.NEAR, Math.abs(lastStep) / 2)) {
      relaxation /= 2;
      path.forget();
    }
    lastStep = step;
    return step * relaxation;
  }
}
