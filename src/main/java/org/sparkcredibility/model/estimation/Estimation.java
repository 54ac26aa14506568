package org.sparkcredibility.model.estimation;

import java.io.Serializable;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.numerics.Nodes;
import org.sparkcredibility.numerics.Require;
import org.sparkcredibility.numerics.Roots;

/**
 * How the structure parameters are found: each is known, or has its estimator.
 *
 * @param knownK v over w, if that is known and w itself is not
 */
public record Estimation(
    BetweenEstimator between,
    WithinEstimator within,
    @Nullable Double knownMean,
    @Nullable Double knownWithin,
    @Nullable Double knownBetween,
    @Nullable Double knownK,
    Complement complement)
    implements Serializable {

  /** The weights of the contracts in an estimated collective mean. */
  public enum Complement {
    /** The best linear estimate, with which the premiums add up to the losses. */
    CREDIBILITY_WEIGHTED,
    /** The portfolio's own mean, as many textbooks have it. */
    VOLUME_WEIGHTED
  }

  /**
   * The structure parameters that an estimation gives.
   *
   * @param varianceOfCollectiveMean the variance of that estimate; 0 when it is known
   */
  public record Estimate(
      Structure structure, double varianceOfCollectiveMean, Heterogeneity heterogeneity) {}

  public Estimation(
      BetweenEstimator between,
      WithinEstimator within,
      @Nullable Double knownMean,
      @Nullable Double knownWithin,
      @Nullable Double knownBetween) {
    this(
        between,
        within,
        knownMean,
        knownWithin,
        knownBetween,
        null,
        Complement.CREDIBILITY_WEIGHTED);
  }

  /** Estimates all three parameters. */
  public static Estimation of(BetweenEstimator between, WithinEstimator within) {
    return new Estimation(between, within, null, null, null);
  }

  /** This estimation with all three parameters known. A mean that is known already stays. */
  public Estimation knowing(Structure known) {
    return new Estimation(
        between,
        within,
        Objects.requireNonNullElse(knownMean, known.collectiveMean()),
        known.withinVariance(),
        known.betweenVariance());
  }

  public Estimation with(Complement other) {
    return new Estimation(between, within, knownMean, knownWithin, knownBetween, knownK, other);
  }

  /** Whether v comes from the differences between a contract's observations. */
  public boolean needsSecondObservation() {
    return knownWithin == null && !within.isPoisson();
  }

  /** Whether w comes from the differences between contracts. */
  public boolean needsSecondContract() {
    return knownBetween == null && knownK == null;
  }

  /** Whether nothing is left to estimate. */
  public boolean isAllKnown() {
    return knownMean != null && knownWithin != null && knownBetween != null;
  }

  /** Why the experience is too thin for this estimation, if it is. */
  public Optional<String> obstacle(ExperienceSums experience) {
    if (isAllKnown()) {
      return Optional.empty();
    }
    if (experience.contracts() == 0) {
      return Optional.of("no contract has any experience");
    }
    if (needsSecondContract() && experience.contracts() == 1) {
      return Optional.of("it has only one contract with experience");
    }
    if (needsSecondObservation() && experience.degrees() == 0) {
      return Optional.of("no contract has a second observation");
    }
    return Optional.empty();
  }

  /** Estimates from experience for which {@link #obstacle} is empty. */
  public Estimate estimate(ExperienceSums experience) {
    Nodes means = experience.means();
    double v = knownWithin != null ? knownWithin : withinVariance(experience, means);
    Require.notNegative("the within variance", v);
    Heterogeneity heterogeneity = new Heterogeneity(means, v, knownMean);
    double w = betweenVariance(heterogeneity);
    if (knownMean == null && complement == Complement.VOLUME_WEIGHTED) {
      Nodes.Weighted byVolume = means.weighted(volume -> volume);
      double total = byVolume.total();
      double variance = (w * byVolume.sum(volume -> volume / total) + v) / total;
      return new Estimate(new Structure(byVolume.mean(), v, w), variance, heterogeneity);
    }
    return new Estimate(
        new Structure(heterogeneity.collectiveMean(w), v, w),
        heterogeneity.varianceOfCollectiveMean(w),
        heterogeneity);
  }

  private double withinVariance(ExperienceSums experience, Nodes means) {
    double first = experience.withinVariance(within);
    if (within != WithinEstimator.POISSON_ITERATED) {
      return first;
    }
    if (knownMean != null) {
      return knownMean;
    }
    // The fixed point of the textbook's iteration, as a root, which is found in fewer steps.
    return first <= 0
        ? first
        : Roots.ofFalling(
            v -> {
              Heterogeneity heterogeneity = new Heterogeneity(means, v, null);
              return heterogeneity.collectiveMean(betweenVariance(heterogeneity)) - v;
            },
            first);
  }

  private double betweenVariance(Heterogeneity heterogeneity) {
    if (knownBetween != null) {
      return knownBetween;
    }
    return knownK != null
        ? heterogeneity.withinVariance() / knownK
        : heterogeneity.estimate(between);
  }
}
