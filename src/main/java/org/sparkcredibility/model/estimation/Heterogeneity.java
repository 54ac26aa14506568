package org.sparkcredibility.model.estimation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.numerics.Nodes;
import org.sparkcredibility.numerics.Roots;

/**
 * Estimates how much contracts differ, given the within variance (Dubey and Gisler 1981).
 *
 * @param means each contract's volume and mean
 * @param knownMean the collective mean, if it is not to be estimated
 */
public record Heterogeneity(Nodes means, double withinVariance, @Nullable Double knownMean) {

  /** One step of the paper's iteration, with the two stability sequences of its section 4.6. */
  public record Iterate(double betweenVariance, double linearWeights, double quadraticWeights) {}

  /** The between variance; never negative. */
  public double estimate(BetweenEstimator estimator) {
    if (withinVariance == 0 && estimator != BetweenEstimator.UNBIASED) {
      // Every credibility factor is 1, so all these estimators weigh the contracts alike.
      return classOne(volume -> 1);
    }
    return switch (estimator) {
      case UNBIASED -> Math.max(unbiased(), 0);
      case BICHSEL_STRAUB -> chiSquaredRoot((double) degrees());
      case QUADRATIC -> Roots.smallest(this::quadraticExcess, scanStart());
      case TWO_STEP -> {
        double first = unbiased();
        yield first > 0 ? Math.max(classOne(squared(precision(first))), 0) : 0;
      }
      case REML -> Roots.smallest(this::likelihoodExcess, scanStart());
    };
  }

  /** The unbiased estimate of the between variance (eq. 6), before a negative value is cut off. */
  public double unbiased() {
    return classOne(volume -> volume);
  }

  /** The unbiased estimator with any fixed weights: eq. 10, or eq. 12 when the mean is known. */
  public double classOne(DoubleUnaryOperator weight) {
    Nodes.Weighted weighted = means.weighted(weight);
    double noise = expected(weighted, volume -> withinVariance / volume);
    return (squares(weighted) - noise) / expected(weighted, volume -> 1);
  }

  /** The known mean, or the mean with the weights {@code u = P / (P w + v)} (eq. 3). */
  public double collectiveMean(double betweenVariance) {
    if (knownMean != null) {
      return knownMean;
    }
    return means.weighted(withinVariance == 0 ? volume -> 1 : precision(betweenVariance)).mean();
  }

  /** The variance of {@link #collectiveMean}: {@code 1 / sum(u)}, and 0 for a known mean. */
  public double varianceOfCollectiveMean(double betweenVariance) {
    if (knownMean != null) {
      return 0;
    }
    return withinVariance == 0
        ? betweenVariance / means.count()
        : 1 / means.sum(precision(betweenVariance));
  }

  /** The degrees of freedom among the contracts' means. */
  public long degrees() {
    return knownMean == null ? means.count() - 1 : means.count();
  }

  /**
   * The w at which {@code sum(u (X - mu)²)}, which falls with w and is chi-squared at the true w
   * for normal data, equals a target; 0 if it never does.
   */
  public double chiSquaredRoot(double target) {
    double withoutNoise = squares(means.weighted(volume -> 1)) / target;
    if (withinVariance == 0 || withoutNoise == 0) {
      return withoutNoise;
    }
    double guess = unbiased();
    return Roots.ofFalling(
        between -> 1 - target / squares(means.weighted(precision(between))),
        guess > 0 ? guess : withoutNoise);
  }

  /**
   * The iteration of Theorem 2 from the unbiased estimate, until it settles to six digits or has
   * taken so many steps. It is empty when either variance is 0.
   */
  public List<Iterate> iteration(int steps) {
    List<Iterate> iterates = new ArrayList<>();
    double between = unbiased();
    while (withinVariance > 0 && between > 0 && iterates.size() < steps) {
      DoubleUnaryOperator precision = precision(between);
      iterates.add(new Iterate(between, classOne(precision), classOne(squared(precision))));
      double factor = squares(means.weighted(precision)) / degrees();
      if (Math.abs(factor - 1) < 1e-6) {
        break;
      }
      between *= factor;
    }
    return iterates;
  }

  /** The paper's {@code h(w) - 1} for the quadratic weights. */
  private double quadraticExcess(double between) {
    Nodes.Weighted weighted = means.weighted(squared(precision(between)));
    return squares(weighted) / expected(weighted, volume -> between + withinVariance / volume) - 1;
  }

  private double likelihoodExcess(double between) {
    DoubleUnaryOperator precision = precision(between);
    Nodes.Weighted weighted = means.weighted(precision);
    double squares = means.weighted(squared(precision)).squaresAbout(centre(weighted));
    return squares / expected(weighted, volume -> 1) - 1;
  }

  /**
   * Where the scan for roots starts: a between variance that gives the largest contract a
   * credibility under 1%.
   */
  private double scanStart() {
    return 0.01 * withinVariance / means.largestVolume();
  }

  private double centre(Nodes.Weighted weighted) {
    return knownMean == null ? weighted.mean() : knownMean;
  }

  private double squares(Nodes.Weighted weighted) {
    return weighted.squaresAbout(centre(weighted));
  }

  /** The expectation of {@link #squares} when each mean has the given variance (eq. 8). */
  private double expected(Nodes.Weighted weighted, DoubleUnaryOperator variance) {
    return knownMean == null ? weighted.sumWithComplement(variance) : weighted.sum(variance);
  }

  /**
   * The weights u, which are proportional to the credibility factors but stay positive at w = 0.
   */
  private DoubleUnaryOperator precision(double between) {
    return volume -> volume / (volume * between + withinVariance);
  }

  private static DoubleUnaryOperator squared(DoubleUnaryOperator weight) {
    return volume -> {
      double value = weight.applyAsDouble(volume);
      return value * value;
    };
  }
}
